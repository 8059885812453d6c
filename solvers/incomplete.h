/* The preconditioner M = L·U ≈ A: LU on the diagonal pivots, with small entries dropped (ILUT). */
#ifndef SOLVERS_INCOMPLETE_H
#define SOLVERS_INCOMPLETE_H

#include "solvers/heap.h"
#include "support/sparse.h"

typedef enum {
    INCOMPLETE_LU,
    INCOMPLETE_CHOLESKY /* positive pivots D, and M = L·D·Lᴴ */
} incomplete_kind;

/* Start from zero. */
typedef struct {
    incomplete_kind kind;
    sparse_matrix factors; /* in each column: U, then 1/pivot, then L; rows in no order */
    int32_t *diagonal;     /* where each column's pivot is */

    double *column;              /* the one being factored, dense */
    int32_t *last_seen;          /* one more than the last column with an entry in each row */
    int32_t *below, below_count; /* its rows under the diagonal */
    heap above;                  /* and those over it that are still to be eliminated */
} incomplete;

/* The most entries that the factors of `a` will hold. */
int64_t incomplete_room(const sparse_matrix *a);

/* `a` is scaled and has no zero on its diagonal. NOT_APPLICABLE if no stable factors are found. */
cotree_status incomplete_factor(incomplete *m, const sparse_matrix *a, incomplete_kind kind);

/* x ← M⁻¹·x */
void incomplete_solve(const incomplete *m, double *x);

void incomplete_free(incomplete *m);

#endif
