#include "circuit/spelling.h"

#include "circuit/read/span.h"

bool spelling_escapes(const char *name, size_t index)
{
    const char c = name[index];
    if (is_blank(c) || strchr(",()=;{}\"\\%", c))
        return true;
    const span all = span_of(name);
    return index == 0 &&
           (strchr("$['", c) || span_starts(all, "//") ||
            span_among(all, "gnd gnd! poly value vol cur table laplace freq chebyshev pwl opamp"));
}

static int hexadecimal(char c)
{
    return is_digit(c) ? c - '0' : lower(c) >= 'a' && lower(c) <= 'f' ? lower(c) - 'a' + 10 : -1;
}

size_t spelling_restore(char *name, size_t length)
{
    size_t kept = 0;
    for (size_t k = 0; k < length; k++) {
        const int high = name[k] == '%' && k + 2 < length ? hexadecimal(name[k + 1]) : -1;
        const int low = high >= 0 && high < 8 ? hexadecimal(name[k + 2]) : -1;
        const bool is_escape = low >= 0 && high + low > 0;
        name[kept++] = (char)(is_escape ? 16 * high + low : name[k]);
        k += is_escape ? 2 : 0;
    }
    return kept;
}
