/* Complex numbers with rational parts. */
#ifndef ANALYSIS_EXACT_GAUSSIAN_H
#define ANALYSIS_EXACT_GAUSSIAN_H

#include <flint/fmpq.h>

#include "support/status.h"

typedef struct {
    fmpq re, im;
} gaussian;

/* Zero needs no call to set it up, but every number is cleared. */
#define GAUSSIAN_ZERO ((gaussian){{0, 1}, {0, 1}})
void gaussian_clear(gaussian *z);

cotree_status gaussians_new(gaussian **items, int64_t count);
void gaussians_free(gaussian *items, int64_t count);

void gaussian_set_si(gaussian *z, slong value);

/* sum += sign·z, with sign 1 or -1. */
void gaussian_add(gaussian *sum, int sign, const gaussian *z);

/* z ← z·by, or z/by for a negative power; power 0 leaves z alone. */
void gaussian_scale(gaussian *z, const gaussian *by, int power);

#endif
