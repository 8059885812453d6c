/* The classic iterations x ← x + M⁻¹·(b - A·x), where A = L + D + U and M = D/ω or D/ω + L. */
#ifndef SOLVERS_SPLITTING_H
#define SOLVERS_SPLITTING_H

#include "solvers/iteration.h"

typedef enum {
    SPLIT_AT_DIAGONAL,
    SPLIT_AT_LOWER_TRIANGLE
} splitting_shape;

typedef struct {
    iteration iteration;
    splitting_shape shape;
} splitting;

cotree_status splitting_factor(splitting *split, const char *name, const solver_problem *problem,
                               splitting_shape shape, double relaxation);

cotree_status splitting_analyse(void *state, const solver_problem *problem,
                                solver_forecast *forecast);
cotree_status splitting_solve(void *state, const solver_problem *problem, solver_system system,
                              double *b_then_x);

/* All of a solver_method but its name and its factor(). */
#define SPLITTING_OPERATIONS                                                                       \
    .iterative = true, .state_size = sizeof(splitting), .analyse = splitting_analyse,              \
    .solve = splitting_solve, .statistics = iteration_statistics, .release = iteration_release

#endif
