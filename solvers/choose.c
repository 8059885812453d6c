/* Which LU method "auto" takes. */
#include "solvers/solver.h"

enum {
    DENSE_ORDER = 16
};

cotree_status solver_analyse_best_lu(linear_solver *solver)
{
    return solver_analyse(solver,
                          solver_method_find(solver->order <= DENSE_ORDER ? "dense" : "klu"));
}
