/* Which LU method "auto" takes. The thresholds are where the times cross in
 * benchmarks/solver_choice.c. */
#include "solvers/solver.h"

enum {
    DENSE_ORDER = 40,
    REAL_FRONTAL_INTENSITY = 45,
    COMPLEX_FRONTAL_INTENSITY = 25
};

cotree_status solver_analyse_best_lu(linear_solver *solver)
{
    if (solver->order <= DENSE_ORDER)
        return solver_analyse(solver, solver_method_find("dense"));
    TRY(solver_analyse(solver, solver_method_find("klu")));
    const double threshold =
        solver->field == FIELD_REAL ? REAL_FRONTAL_INTENSITY : COMPLEX_FRONTAL_INTENSITY;
    if (solver->forecast.intensity < threshold)
        return COTREE_OK;
    return solver_analyse(solver, solver_method_find("umfpack"));
}
