/* Small systems with known answers, for the tests of solvers/. */
#ifndef TESTS_SOLVERS_SYSTEMS_H
#define TESTS_SOLVERS_SYSTEMS_H

#include "solvers/linear.h"
#include "support/random.h"
#include "tests/harness/harness.h"

/* The sparse form of n×n entries given by rows. NAN marks a zero that is kept in the pattern. */
static inline sparse_matrix matrix_of(int32_t n, number_field field, const double complex *by_rows)
{
    sparse_matrix a;
    assert_ok(sparse_new(&a, n, n, (int64_t)n * n, field));
    int32_t count = 0;
    for (int32_t j = 0; j < n; j++) {
        for (int32_t i = 0; i < n; i++) {
            const double complex entry = by_rows[(int64_t)i * n + j];
            if (entry == 0)
                continue;
            a.row[count] = i;
            field_set(a.values, field, count++, isnan(creal(entry)) ? 0 : entry);
        }
        a.start[j + 1] = count;
    }
    return a;
}

/* A five-point stencil on a square: `centre`, `ahead` below the diagonal and `behind` above it. */
static inline sparse_matrix stencil(int32_t side, number_field field, double complex centre,
                                    double complex ahead, double complex behind)
{
    const int32_t n = side * side;
    sparse_matrix a;
    assert_ok(sparse_new(&a, n, n, 5 * (int64_t)n, field));
    int32_t count = 0;
    for (int32_t j = 0; j < n; j++) {
        const int32_t rows[] = {j - side, j % side ? j - 1 : -1, j, (j + 1) % side ? j + 1 : -1,
                                j + side};
        for (int k = 0; k < COUNT(rows); k++) {
            if (rows[k] < 0 || rows[k] >= n)
                continue;
            a.row[count] = rows[k];
            field_set(a.values, field, count++, k == 2 ? centre : k > 2 ? ahead : behind);
        }
        a.start[j + 1] = count;
    }
    return a;
}

static inline linear_solver *solver_with(cotree_options options, const char *name)
{
    options.solver = name;
    linear_solver *solver;
    assert_ok(linear_new(&options, &solver));
    return solver;
}

static inline linear_solver *solver_named(const char *name)
{
    return solver_with(COTREE_OPTIONS, name);
}

/* Small whole numbers, so that A·x is exact for the matrices of the tests. */
static inline double complex known_unknown(number_field field, int32_t j)
{
    return 1 + j % 7 + (field == FIELD_COMPLEX ? (j % 3 - 1) * I : 0);
}

/* Solves with the right side of the known unknowns, and gives the largest error among them. */
static inline cotree_status solve_known(linear_solver *solver, const sparse_matrix *a,
                                        double *error)
{
    const number_field field = a->field;
    double *b = calloc(4 * (size_t)a->rows + 1, sizeof *b);
    require(b, "out of memory");
    double *x = b + 2 * (int64_t)a->rows;
    for (int32_t j = 0; j < a->columns; j++)
        for (int32_t k = a->start[j]; k < a->start[j + 1]; k++)
            field_set(b, field, a->row[k],
                      field_get(b, field, a->row[k]) +
                          field_get(a->values, field, k) * known_unknown(field, j));
    const cotree_status status = linear_solve(solver, b, x);
    *error = 0;
    for (int32_t j = 0; status == COTREE_OK && j < a->columns; j++) {
        const double distance = cabs(field_get(x, field, j) - known_unknown(field, j));
        *error = distance <= *error ? *error : distance;
    }
    free(b);
    return status;
}

static inline void assert_solves(linear_solver *solver, const sparse_matrix *a, double bound)
{
    double error;
    assert_ok(linear_factor(solver, a));
    assert_ok(solve_known(solver, a, &error));
    require(error <= bound, "%s is off by %g", linear_describe(solver).solver, error);
}

#endif
