/* The measurements behind the thresholds of solvers/choose.c: each direct solver on lattices of
 * growing size, on one thread, as the least processor time of several runs. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "solvers/solver.h"
#include "support/memory.h"

enum {
    LEAST_RUNS = 3
};

#define LEAST_SECONDS 0.1

typedef struct {
    int dimension;
    int32_t side;
} lattice;

/* In seconds, each with one solve; and what the analysis predicted. */
typedef struct {
    double first, later, frontal_work, share_of_dense;
} timing;

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void check(cotree_status status)
{
    if (status != COTREE_OK) {
        fprintf(stderr, "solver_choice: %s\n", cotree_last_error());
        exit(EXIT_FAILURE);
    }
}

/* The nodal matrix of unit resistors, with a leak or a capacitor from each node to ground. */
static sparse_matrix nodal_matrix(lattice shape, number_field field)
{
    const int32_t n = (int32_t)lround(pow(shape.side, shape.dimension));
    const double complex diagonal = 2 * shape.dimension + (field == FIELD_REAL ? 0.01 : 0.01 * I);
    sparse_matrix a;
    check(sparse_new(&a, n, n, (int64_t)n * (2 * shape.dimension + 1), field));
    int32_t count = 0;
    for (int32_t j = 0; j < n; j++) {
        for (int axis = -shape.dimension; axis <= shape.dimension; axis++) {
            const int32_t stride = axis ? (int32_t)lround(pow(shape.side, abs(axis) - 1)) : 0;
            if (axis && j / stride % shape.side == (axis < 0 ? 0 : shape.side - 1))
                continue;
            a.row[count] = axis < 0 ? j - stride : j + stride;
            field_set(a.values, field, count++, axis ? -1 : diagonal);
        }
        a.start[j + 1] = count;
    }
    return a;
}

static double time_one_solve(linear_solver *solver, const sparse_matrix *a, double *vectors)
{
    const double start = processor_seconds();
    check(linear_factor(solver, a));
    check(linear_solve(solver, vectors, vectors + (int64_t)a->rows * a->field));
    return processor_seconds() - start;
}

static timing measure(const char *name, const sparse_matrix *a)
{
    cotree_options options = COTREE_OPTIONS;
    options.solver = name;
    options.threads = 1;
    double *vectors = memory_new(2 * (int64_t)a->rows * a->field, sizeof *vectors);
    check(vectors ? COTREE_OK : COTREE_NO_MEMORY);
    vectors[0] = 1;
    timing best = {INFINITY, INFINITY, 0, 0};
    const double start = processor_seconds();
    for (int run = 0; run < LEAST_RUNS || processor_seconds() < start + LEAST_SECONDS; run++) {
        linear_solver *solver;
        check(linear_new(&options, &solver));
        best.first = fmin(best.first, time_one_solve(solver, a, vectors));
        best.later = fmin(best.later, time_one_solve(solver, a, vectors));
        best.frontal_work = solver_frontal_work(solver);
        best.share_of_dense =
            solver->forecast.intensity * solver->forecast.entries / (pow(a->rows, 3) / 3);
        linear_free(solver);
    }
    free(vectors);
    return best;
}

static void compare(const char *rival, number_field field, const lattice *shapes, size_t count)
{
    printf("\n%s, %s: its time over KLU's\n", rival, field == FIELD_REAL ? "real" : "complex");
    printf("%8s %9s %11s %9s %10s %8s %11s\n", "lattice", "unknowns", "work/entry", "of dense",
           "klu, ms", "first", "refactored");
    for (size_t k = 0; k < count; k++) {
        sparse_matrix a = nodal_matrix(shapes[k], field);
        const timing klu = measure("klu", &a), other = measure(rival, &a);
        printf("%6d^%d %9d %11.1f %9.3f %10.3f %8.2f %11.2f\n", shapes[k].side, shapes[k].dimension,
               a.rows, klu.frontal_work, klu.share_of_dense, 1e3 * klu.first,
               other.first / klu.first, other.later / klu.later);
        sparse_free(&a);
    }
}

int main(void)
{
    static const lattice small[] = {{2, 3},  {2, 4}, {2, 5}, {2, 6}, {2, 7}, {2, 8}, {2, 10},
                                    {2, 14}, {7, 2}, {9, 2}, {5, 3}, {6, 3}, {4, 5}};
    static const lattice large[] = {{1, 30000}, {2, 10}, {2, 50}, {2, 100}, {2, 140}, {2, 200},
                                    {2, 280},   {3, 8},  {3, 10}, {3, 12},  {3, 16},  {3, 20}};
    for (number_field field = FIELD_REAL; field <= FIELD_COMPLEX; field++) {
        compare("dense", field, small, sizeof small / sizeof small[0]);
        compare("umfpack", field, large, sizeof large / sizeof large[0]);
    }
    compare("ldl", FIELD_COMPLEX, large, sizeof large / sizeof large[0]);
    compare("cholesky", FIELD_REAL, large, sizeof large / sizeof large[0]);
    return EXIT_SUCCESS;
}
