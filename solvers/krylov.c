#include "solvers/krylov.h"

#include "solvers/field.h"
#include "solvers/structure.h"
#include "support/memory.h"

/* When a pivot falls below SMALL_PIVOT of A's diagonal entry, the factorization starts again on
 * A + shift·diag(A), with ever larger shifts (Manteuffel). */
#define SMALL_PIVOT 1e-13
#define FIRST_SHIFT 1e-3
#define SHIFT_GROWTH 4

enum {
    MOST_SHIFTS = 16
};

double krylov_bytes(const sparse_matrix *a, int32_t extra)
{
    return iteration_bytes(a, extra) + (double)field_bytes(a->field, sparse_entries(a));
}

/* Column j takes the update from each earlier column that it has an entry in; fill is dropped. */
KERNEL void eliminate(number_field field, krylov *method, int32_t j)
{
    const sparse_matrix *a = method->iteration.a;
    for (int32_t k = a->start[j]; k < a->start[j + 1]; k++)
        method->position[a->row[k]] = k;
    for (int32_t k = a->start[j]; k < method->diagonal[j]; k++) {
        const int32_t earlier = a->row[k];
        const double complex u = field_get(method->factors, field, k);
        for (int32_t l = method->diagonal[earlier] + 1; l < a->start[earlier + 1]; l++) {
            const int32_t target = method->position[a->row[l]];
            if (target >= a->start[j] && target < a->start[j + 1])
                field_subtract_product(field, method->factors, target,
                                       field_get(method->factors, field, l), u);
        }
    }
}

KERNEL bool try_to_factor(number_field field, krylov *method, krylov_pivots pivots, double shift)
{
    const sparse_matrix *a = method->iteration.a;
    double *factors = method->factors;
    memcpy(factors, a->values, field_bytes(field, sparse_entries(a)));
    memset(method->position, -1, (size_t)a->rows * sizeof *method->position);
    for (int32_t j = 0; j < a->columns; j++) {
        eliminate(field, method, j);
        const int32_t d = method->diagonal[j];
        const double complex given = field_get(a->values, field, d);
        const double complex pivot = field_get(factors, field, d) + shift * given;
        const double size = pivots == PIVOTS_POSITIVE ? creal(pivot) : field_size(field, pivot);
        if (!isfinite(size) || size <= SMALL_PIVOT * field_size(field, given))
            return false;
        const double complex inverse = 1 / pivot;
        field_set(factors, field, d, inverse);
        for (int32_t k = d + 1; k < a->start[j + 1]; k++)
            field_set(factors, field, k, field_times(field, field_get(factors, field, k), inverse));
    }
    return true;
}

cotree_status krylov_factor(krylov *method, const char *name, const solver_problem *problem,
                            int32_t extra, krylov_pivots pivots)
{
    const sparse_matrix *a = problem->matrix;
    const int32_t zero = structure_first_zero_diagonal(a);
    if (zero >= 0)
        return FAIL(COTREE_NOT_APPLICABLE,
                    "%s's preconditioner divides by the diagonal, and diagonal entry %d is zero",
                    name, zero + 1);
    TRY(iteration_prepare(&method->iteration, name, problem, extra));
    if (!method->factors)
        TRY_NEW(method->factors, (int64_t)sparse_entries(a) * a->field);
    if (!method->diagonal)
        TRY_NEW(method->diagonal, 2 * (int64_t)a->rows);
    method->position = method->diagonal + a->rows;
    for (int32_t j = 0; j < a->columns; j++)
        method->diagonal[j] = structure_find_diagonal(a, j);
    double shift = 0;
    for (int attempt = 0; attempt < MOST_SHIFTS; attempt++) {
        if (IN_FIELD(a->field, try_to_factor, method, pivots, shift))
            return COTREE_OK;
        shift = larger(FIRST_SHIFT, SHIFT_GROWTH * shift);
    }
    return FAIL(COTREE_NOT_APPLICABLE, "%s found no preconditioner: the diagonal is too weak",
                name);
}

KERNEL void substitute(number_field field, const krylov *method, double *x)
{
    const sparse_matrix *a = method->iteration.a;
    const double *factors = method->factors;
    for (int32_t j = 0; j < a->columns; j++)
        subtract_column(field, a, factors, method->diagonal[j] + 1, a->start[j + 1],
                        field_get(x, field, j), x);
    for (int32_t j = a->columns - 1; j >= 0; j--) {
        const int32_t d = method->diagonal[j];
        const double complex unknown =
            field_times(field, field_get(x, field, j), field_get(factors, field, d));
        field_set(x, field, j, unknown);
        subtract_column(field, a, factors, a->start[j], d, unknown, x);
    }
}

void krylov_precondition(const krylov *method, double *x)
{
    IN_FIELD(method->iteration.a->field, substitute, method, x);
}

void krylov_release(void *state)
{
    krylov *method = state;
    iteration_release(&method->iteration);
    free(method->factors);
    free(method->diagonal);
}
