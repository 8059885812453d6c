#include "messages.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "progress.h"

void remark(const char *format, ...)
{
    progress_hide();
    va_list arguments;
    va_start(arguments, format);
    fputs("cotree: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

exit_code exit_code_of(cotree_status status)
{
    switch (status) {
    case COTREE_OK:
        return EXIT_DONE;
    case COTREE_SINGULAR:
        return EXIT_NO_UNIQUE_SOLUTION;
    case COTREE_BAD_INPUT:
    case COTREE_NOT_APPLICABLE:
        return EXIT_BAD_INPUT;
    case COTREE_FAILED:
        return EXIT_NOT_TRUSTED;
    default:
        return EXIT_LIMIT;
    }
}

/* Whether the text starts as "file:line: " does. */
static bool has_line_number(const char *text)
{
    const char *end = strstr(text, ": "), *digits = end;
    while (digits && digits > text && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    return digits && digits < end && digits > text && digits[-1] == ':';
}

exit_code report_status(cotree_status status, const char *path)
{
    if (status == COTREE_OK)
        return EXIT_DONE;
    progress_hide();
    const char *cause = cotree_last_error();
    if (has_line_number(cause) ||
        (path && !strncmp(cause, path, strlen(path)) && cause[strlen(path)] == ':'))
        fprintf(stderr, "%s\n", cause);
    else
        fprintf(stderr, "%s: %s\n", path ? path : "cotree", cause);
    return exit_code_of(status);
}

void out_of_memory(void)
{
    remark("out of memory");
    exit(EXIT_LIMIT);
}

void *allocate(int64_t count, size_t size)
{
    void *items = calloc(count > 0 ? (size_t)count : 1, size);
    if (!items)
        out_of_memory();
    return items;
}

void *reallocate(void *items, int64_t count, size_t size)
{
    void *moved = realloc(items, (count > 0 ? (size_t)count : 1) * size);
    if (!moved)
        out_of_memory();
    return moved;
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int64_t size = (int64_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, (size_t)size, format, arguments);
    va_end(arguments);
    return text;
}

/* Levenshtein's distance; a word that starts as the other does is near it too. */
void consider_word(nearest_word *nearest, const char *candidate)
{
    enum {
        LONGEST = 32
    };
    const size_t length = strlen(candidate);
    if (length >= LONGEST)
        return;
    size_t row[LONGEST];
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; i < nearest->length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replace = diagonal + (nearest->text[i] != candidate[j - 1]);
            const size_t skip = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < skip ? replace : skip;
        }
    }
    const size_t shorter = length < nearest->length ? length : nearest->length;
    const size_t distance =
        shorter >= 3 && strncmp(nearest->text, candidate, shorter) == 0 ? 1 : row[length];
    if (distance <= 2 && distance < shorter && (!nearest->best || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
