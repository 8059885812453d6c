#include "analysis/exact/gaussian.h"

#include "support/memory.h"

void gaussian_clear(gaussian *z)
{
    fmpq_clear(&z->re);
    fmpq_clear(&z->im);
}

cotree_status gaussians_new(gaussian **items, int64_t count)
{
    TRY_NEW(*items, count);
    for (int64_t k = 0; k < count; k++)
        (*items)[k] = GAUSSIAN_ZERO;
    return COTREE_OK;
}

void gaussians_free(gaussian *items, int64_t count)
{
    for (int64_t k = 0; items && k < count; k++)
        gaussian_clear(&items[k]);
    free(items);
}

void gaussian_set_si(gaussian *z, slong value)
{
    fmpq_set_si(&z->re, value, 1);
    fmpq_zero(&z->im);
}

void gaussian_add(gaussian *sum, int sign, const gaussian *z)
{
    (sign > 0 ? fmpq_add : fmpq_sub)(&sum->re, &sum->re, &z->re);
    (sign > 0 ? fmpq_add : fmpq_sub)(&sum->im, &sum->im, &z->im);
}

static void multiply(gaussian *z, const gaussian *by)
{
    gaussian product = GAUSSIAN_ZERO;
    fmpq_mul(&product.re, &z->re, &by->re);
    fmpq_submul(&product.re, &z->im, &by->im);
    fmpq_mul(&product.im, &z->re, &by->im);
    fmpq_addmul(&product.im, &z->im, &by->re);
    gaussian_clear(z);
    *z = product;
}

void gaussian_scale(gaussian *z, const gaussian *by, int power)
{
    if (power > 0)
        multiply(z, by);
    if (power >= 0)
        return;
    gaussian inverse = GAUSSIAN_ZERO; /* conj(by)/|by|² */
    fmpq_mul(&inverse.im, &by->re, &by->re);
    fmpq_addmul(&inverse.im, &by->im, &by->im);
    fmpq_div(&inverse.re, &by->re, &inverse.im);
    fmpq_div(&inverse.im, &by->im, &inverse.im);
    fmpq_neg(&inverse.im, &inverse.im);
    multiply(z, &inverse);
    gaussian_clear(&inverse);
}
