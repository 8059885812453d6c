/* Cells in order, as keys, and as people read them. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/columns.h"

static int compare_texts(const char *a, const char *b)
{
    static const char digits[] = "0123456789";
    while (*a || *b) {
        const size_t left = strspn(a, digits), right = strspn(b, digits);
        if (left && right && left != right)
            return left < right ? -1 : 1;
        const size_t length = left && right ? left : 1;
        const int order = memcmp(a, b, length);
        if (order != 0)
            return order;
        a += length;
        b += length;
    }
    return 0;
}

int cells_compare(cell a, cell b)
{
    if (!isnan(a.number) && !isnan(b.number))
        return (a.number > b.number) - (a.number < b.number);
    if (!isnan(a.number) || !isnan(b.number))
        return isnan(a.number) ? 1 : -1;
    if (a.text && b.text)
        return compare_texts(a.text, b.text);
    return (a.text == NULL) - (b.text == NULL);
}

static phrase scientific(double number)
{
    if (number == 0 || !isfinite(number))
        return phrase_of("%g", number);
    const phrase full = phrase_of("%.1e", number);
    const char *e = strchr(full.text, 'e');
    const long exponent = strtol(e + 1, NULL, 10);
    const int length = (int)(e - full.text);
    return exponent ? phrase_of("%.*se%ld", length, full.text, exponent)
                    : phrase_of("%.*s", length, full.text);
}

phrase number_shown(double number, cell_style style)
{
    const bool whole = number == floor(number) && fabs(number) < 1e15;
    char exact[COTREE_NUMBER_SIZE];
    switch (style) {
    case STYLE_COUNT:
        return whole ? grouped((int64_t)number) : phrase_of("%.1f", number);
    case STYLE_TENTHS:
        return phrase_of("%.1f", number);
    case STYLE_SCIENTIFIC:
        return scientific(number);
    case STYLE_SECONDS:
        return quantity(number, 3, "s");
    case STYLE_HERTZ:
        return analysis_name(number);
    default:
        return whole ? phrase_of("%.0f", number)
                     : phrase_of("%s", cotree_number_write(number, exact));
    }
}

char *row_key(const result_row *row, const column *columns, int count)
{
    char *key = format_text("%s", "");
    for (int k = 0; k < count; k++) {
        const cell c = cell_of(row, &columns[k]);
        char *longer = c.text ? format_text("%s %zu:%s", key, strlen(c.text), c.text)
                              : format_text("%s %a", key, c.number);
        free(key);
        key = longer;
    }
    return key;
}
