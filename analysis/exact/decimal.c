#include "analysis/exact/decimal.h"

#include <stdlib.h>

#include "support/number.h"

/* `text` is "[-]digits[.digits][e[±]digits]". */
static void read_decimal(fmpq_t exact, const char *text)
{
    fmpz *digits = fmpq_numref(exact), *scale = fmpq_denref(exact);
    const bool negative = *text == '-';
    bool after_point = false;
    long exponent = 0;
    fmpz_zero(digits);
    for (text += negative; *text == '.' || (*text >= '0' && *text <= '9'); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        fmpz_mul_ui(digits, digits, 10);
        fmpz_add_ui(digits, digits, (ulong)(*text - '0'));
        exponent -= after_point;
    }
    if (*text == 'e')
        exponent += strtol(text + 1, NULL, 10);
    if (negative)
        fmpz_neg(digits, digits);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, (ulong)labs(exponent));
    if (exponent > 0) {
        fmpz_mul(digits, digits, scale);
        fmpz_one(scale);
    }
    fmpq_canonicalise(exact);
}

void decimal_of_double(fmpq_t exact, double value)
{
    char text[COTREE_NUMBER_SIZE];
    if (value == 0)
        fmpq_zero(exact);
    else
        read_decimal(exact, cotree_number_write(value, text));
}

/* A kept decimal holds only while it rounds to `value`: a copy of a circuit may change elements. */
static void kept_or_shortest(fmpq_t exact, const char *kept, double value)
{
    if (kept && number_from_decimal(kept, NULL) == value)
        read_decimal(exact, kept);
    else
        decimal_of_double(exact, value);
}

void decimal_real_part(fmpq_t exact, const cotree_circuit *circuit, int32_t index)
{
    kept_or_shortest(exact, circuit_kept_decimal(circuit, NUMBER_VALUE, index),
                     creal(circuit->elements[index].value));
}

void decimal_imaginary_part(fmpq_t exact, const cotree_circuit *circuit, int32_t index)
{
    decimal_of_double(exact, cimag(circuit->elements[index].value));
}

void decimal_ac_magnitude(fmpq_t exact, const cotree_circuit *circuit, int32_t index)
{
    kept_or_shortest(exact, circuit_kept_decimal(circuit, NUMBER_AC_MAGNITUDE, index),
                     circuit->elements[index].ac_magnitude);
}

void decimal_coupling(fmpq_t exact, const cotree_circuit *circuit, int32_t index)
{
    kept_or_shortest(exact, circuit_kept_decimal(circuit, NUMBER_COUPLING, index),
                     circuit->couplings[index].k);
}
