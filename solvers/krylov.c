#include "solvers/krylov.h"

#include "solvers/field.h"

double krylov_bytes(const sparse_matrix *a, int32_t extra)
{
    const size_t entry_bytes = field_bytes(a->field, 1) + sizeof(int32_t);
    return iteration_bytes(a, extra) + (double)incomplete_room(a) * (double)entry_bytes;
}

cotree_status krylov_factor(krylov *method, const char *name, const solver_problem *problem,
                            int32_t extra, incomplete_kind kind)
{
    TRY(iteration_prepare(&method->iteration, name, problem, extra));
    return incomplete_factor(&method->preconditioner, problem->matrix, kind);
}

void krylov_release(void *state)
{
    krylov *method = state;
    iteration_release(&method->iteration);
    incomplete_free(&method->preconditioner);
}
