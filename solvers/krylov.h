/* What CG and GMRES share: an iteration preconditioned by M = L·U, the LU factors of A cut down to
 * A's own pattern. For a Hermitian A that is the incomplete Cholesky factorization. */
#ifndef SOLVERS_KRYLOV_H
#define SOLVERS_KRYLOV_H

#include "solvers/iteration.h"

typedef enum {
    PIVOTS_NONZERO,
    PIVOTS_POSITIVE
} krylov_pivots;

typedef struct {
    iteration iteration;
    double *factors;   /* on A's pattern: U above the diagonal, 1/U on it, L below it */
    int32_t *diagonal; /* where each column's diagonal entry is */
    int32_t *position; /* where each row is in the column being factored, if it is there */
} krylov;

double krylov_bytes(const sparse_matrix *a, int32_t extra);

/* NOT_APPLICABLE if A has a zero on its diagonal. */
cotree_status krylov_factor(krylov *method, const char *name, const solver_problem *problem,
                            int32_t extra, krylov_pivots pivots);

/* x ← M⁻¹·x */
void krylov_precondition(const krylov *method, double *x);

void krylov_release(void *state);

#endif
