/* Which LU method "auto" takes, by the work that KLU's analysis predicts. The thresholds are where
 * the times cross in benchmarks/solver_choice.c. */
#include "solvers/solver.h"

enum {
    DENSE_ORDER = 40,
    DENSE_SPEEDUP = 10,     /* of a multiply-add in LAPACK over one in KLU */
    ASSEMBLY_WEIGHT = 8,    /* an entry of A costs UMFPACK as much as this many of the factors */
    REAL_FRONTAL_WORK = 30, /* multiply-adds for each entry, so weighted */
    COMPLEX_FRONTAL_WORK = 15
};

double solver_frontal_work(const linear_solver *solver)
{
    const solver_forecast *klu = &solver->forecast;
    return klu->intensity * klu->entries /
           (klu->entries + ASSEMBLY_WEIGHT * (double)solver->entries);
}

cotree_status solver_analyse_best_lu(linear_solver *solver)
{
    const double n = solver->order;
    if (n <= DENSE_ORDER)
        return solver_analyse(solver, solver_method_find("dense"));
    TRY(solver_analyse(solver, solver_method_find("klu")));
    if (n * n * n / 3 < DENSE_SPEEDUP * solver->forecast.intensity * solver->forecast.entries)
        return solver_analyse(solver, solver_method_find("dense"));
    if (solver_frontal_work(solver) >
        (solver->field == FIELD_REAL ? REAL_FRONTAL_WORK : COMPLEX_FRONTAL_WORK))
        return solver_analyse(solver, solver_method_find("umfpack"));
    return COTREE_OK;
}
