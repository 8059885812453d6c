#include "solvers/splitting.h"

#include "solvers/field.h"
#include "solvers/structure.h"

enum {
    INVERSE_DIAGONAL, /* ω/D */
    VECTORS
};

cotree_status splitting_analyse(void *state, const solver_problem *problem,
                                solver_forecast *forecast)
{
    (void)state;
    forecast->bytes = iteration_bytes(problem->matrix, VECTORS);
    return COTREE_OK;
}

cotree_status splitting_factor(splitting *split, const char *name, const solver_problem *problem,
                               splitting_shape shape, double relaxation)
{
    const sparse_matrix *a = problem->matrix;
    TRY(iteration_prepare(&split->iteration, name, problem, VECTORS));
    split->shape = shape;
    double *inverse = vector_extra(&split->iteration, INVERSE_DIAGONAL);
    for (int32_t j = 0; j < a->columns; j++)
        field_set(inverse, a->field, j, relaxation / structure_diagonal(a, j));
    return COTREE_OK;
}

/* Forward substitution by columns: with L in M, each change reaches the later rows at once. */
KERNEL void sweep(number_field field, splitting *split)
{
    const iteration *it = &split->iteration;
    const sparse_matrix *a = it->a;
    const double *inverse = vector_extra(it, INVERSE_DIAGONAL);
    for (int32_t j = 0; j < a->columns; j++) {
        const double complex change =
            field_times(field, field_get(inverse, field, j), field_get(it->residual, field, j));
        field_set(it->x, field, j, field_get(it->x, field, j) + change);
        if (split->shape == SPLIT_AT_LOWER_TRIANGLE)
            subtract_column(field, a, a->values, a->start[j], a->start[j + 1], change,
                            it->residual);
    }
}

/* The residual on record is the last one, until iteration_run() puts the new one in its place. */
static cotree_status pass(void *state)
{
    splitting *split = state;
    iteration *it = &split->iteration;
    IN_FIELD(it->a->field, sweep, split);
    return iteration_record(it, it->count ? it->history[it->count - 1] : 1);
}

cotree_status splitting_solve(void *state, const solver_problem *problem, solver_system system,
                              double *b_then_x)
{
    (void)problem, (void)system;
    return iteration_run(state, pass, PASSES_MAY_LOSE, b_then_x);
}
