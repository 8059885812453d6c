/* What CG and GMRES share: an iteration with incomplete factors as its preconditioner. */
#ifndef SOLVERS_KRYLOV_H
#define SOLVERS_KRYLOV_H

#include "solvers/incomplete.h"
#include "solvers/iteration.h"

typedef struct {
    iteration iteration;
    incomplete preconditioner;
} krylov;

double krylov_bytes(const sparse_matrix *a, int32_t extra);

cotree_status krylov_factor(krylov *method, const char *name, const solver_problem *problem,
                            int32_t extra, incomplete_kind kind);

void krylov_release(void *state);

#endif
