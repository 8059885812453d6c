/* Arithmetic written once for real and complex entries. A KERNEL takes the field as its first
 * argument; IN_FIELD inlines it once for each, so the real copy does no imaginary work. */
#ifndef SOLVERS_FIELD_H
#define SOLVERS_FIELD_H

#include <math.h>

#include "support/sparse.h"

#define KERNEL static inline __attribute__((always_inline))

#define IN_FIELD(field, kernel, ...)                                                               \
    ((field) == FIELD_REAL ? kernel(FIELD_REAL, __VA_ARGS__) : kernel(FIELD_COMPLEX, __VA_ARGS__))

/* a·b, without the care for infinities that C's operator takes. */
KERNEL double complex field_times(number_field field, double complex a, double complex b)
{
    if (field == FIELD_REAL)
        return creal(a) * creal(b);
    return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                             creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* |re| + |im|: within √2 of the modulus, and much cheaper. */
KERNEL double field_size(number_field field, double complex a)
{
    return field == FIELD_REAL ? fabs(creal(a)) : fabs(creal(a)) + fabs(cimag(a));
}

KERNEL double field_modulus(number_field field, double complex a)
{
    if (field == FIELD_REAL)
        return fabs(creal(a));
    const double square = creal(a) * creal(a) + cimag(a) * cimag(a);
    return isnormal(square) ? sqrt(square) : cabs(a);
}

/* values[k] -= a·b */
KERNEL void field_subtract_product(number_field field, double *values, int64_t k, double complex a,
                                   double complex b)
{
    field_set(values, field, k, field_get(values, field, k) - field_times(field, a, b));
}

/* Unlike fmax(), it is inlined. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline size_t field_bytes(number_field field, int64_t count)
{
    return (size_t)count * field * sizeof(double);
}

#endif
