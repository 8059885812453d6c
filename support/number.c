#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/number.h"

static locale_t plain_locale;

static void make_plain_locale(void)
{
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

/* Switches this thread to the "C" locale and returns the one to go back to. */
static locale_t use_plain_locale(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_plain_locale);
    return uselocale(plain_locale);
}

double number_from_decimal(const char *text, char **end)
{
    const locale_t callers = use_plain_locale();
    const double value = strtod(text, end);
    uselocale(callers);
    return value;
}

const char *cotree_number_write(double value, char text[COTREE_NUMBER_SIZE])
{
    const locale_t callers = use_plain_locale();
    /* A decimal of up to 15 digits survives a normal double, and %g drops trailing zeros. */
    for (int digits = fpclassify(value) == FP_SUBNORMAL ? 1 : 15; digits <= 17; digits++) {
        snprintf(text, COTREE_NUMBER_SIZE, "%.*g", digits, value);
        if (digits == 17 || strtod(text, NULL) == value)
            break;
    }
    uselocale(callers);
    return text;
}
