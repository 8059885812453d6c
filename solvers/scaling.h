/* The matrix that is factored, S = P·R·A·C. R and C are diagonal and hold powers of two, so scaling
 * rounds nothing; P brings the natural pivots to the diagonal. */
#ifndef SOLVERS_SCALING_H
#define SOLVERS_SCALING_H

#include "support/sparse.h"

typedef struct {
    double *row, *column; /* R and C, by the rows and columns of A */
    int32_t *place;       /* row i of A is row place[i] of S; NULL if P = 1 */
    int32_t *source;      /* entry k of S is entry source[k] of A; NULL if P = 1 */
    sparse_matrix matrix; /* S; it borrows the column starts of A, and its rows too if P = 1 */
} scaling;

/* R = C = P = 1, and S not yet made. */
cotree_status scaling_new(scaling *scaled, int32_t order);
void scaling_free(scaling *scaled);

/* Sets P, before the first scaling_apply(). BAD_INPUT unless it is given a permutation. */
cotree_status scaling_permute(scaling *scaled, const sparse_matrix *a,
                              const int32_t *row_of_column);

/* Three ways to set R and C. The first brings the largest entry of each row and column near 1, and
 * takes 2n doubles of `work`; the second brings the diagonal near 1. Both keep symmetry. */
void scaling_equilibrate(scaling *scaled, const sparse_matrix *a, double *work);
void scaling_by_diagonal(scaling *scaled, const sparse_matrix *a);
void scaling_round(scaling *scaled, int32_t order, const double *row, const double *column);

/* Makes or updates S. */
cotree_status scaling_apply(scaling *scaled, const sparse_matrix *a);

#endif
