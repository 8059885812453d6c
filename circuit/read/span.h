/* A stretch of text that belongs to someone else. */
#ifndef CIRCUIT_READ_SPAN_H
#define CIRCUIT_READ_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length;
} span;

/* The arguments of "%.*s". A very long word is cut, so that it cannot crowd out the message. */
#define SHOW(s) span_shown_length(s), (s).text

static inline int span_shown_length(span s)
{
    size_t length = s.length < 120 ? s.length : 120;
    while (length > 0 && length < s.length && (s.text[length] & 0xC0) == 0x80)
        length--;
    return (int)length;
}

static inline span span_of(const char *text)
{
    return (span){text, strlen(text)};
}

static inline span span_between(const char *start, const char *end)
{
    return (span){start, (size_t)(end - start)};
}

static inline const char *span_end(span s)
{
    return s.text + s.length;
}

static inline span span_after(span s, size_t count)
{
    return (span){s.text + count, s.length - count};
}

/* Unlike <ctype.h>, these do not depend on the locale. */
static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

static inline bool is_letter(char c)
{
    return lower(c) >= 'a' && lower(c) <= 'z';
}

static inline bool is_blank(char c)
{
    return (unsigned char)c <= ' ';
}

static inline bool is_beyond_ascii(char c)
{
    return (unsigned char)c >= 0x80;
}

/* Whether `s`, in any case, starts with the lower-case `prefix`. */
static inline bool span_starts(span s, const char *prefix)
{
    for (size_t k = 0; prefix[k]; k++)
        if (k == s.length || lower(s.text[k]) != prefix[k])
            return false;
    return true;
}

static inline bool span_is(span s, const char *word)
{
    return s.length == strlen(word) && span_starts(s, word);
}

static inline bool span_same(span a, span b)
{
    for (size_t k = 0; k < a.length && k < b.length; k++)
        if (lower(a.text[k]) != lower(b.text[k]))
            return false;
    return a.length == b.length;
}

static inline bool ends_word(char c)
{
    return c == ' ' || c == '\0';
}

/* Whether `s` is one of the lower-case `words`, which single spaces separate. */
static inline bool span_among(span s, const char *words)
{
    for (size_t k = 0; *words; words++) {
        for (k = 0; k < s.length && !ends_word(*words) && lower(s.text[k]) == *words; k++)
            words++;
        if (k == s.length && ends_word(*words))
            return true;
        if (!(words = strchr(words, ' ')))
            break;
    }
    return false;
}

static inline span span_trim(span s)
{
    while (s.length > 0 && is_blank(s.text[0]))
        s = span_after(s, 1);
    while (s.length > 0 && is_blank(s.text[s.length - 1]))
        s.length--;
    return s;
}

/* Takes the next line, without its end, from `rest`. */
static inline span span_take_line(span *rest)
{
    const char *end = memchr(rest->text, '\n', rest->length);
    const span line = end ? span_between(rest->text, end) : *rest;
    *rest = span_after(*rest, line.length + (end != NULL));
    return line;
}

#endif
