#include "solvers/matching.h"
#include "tests/solvers/systems.h"

static const char *const names[] = {"jacobi", "gauss-seidel", "sor", "cg", "gmres"};

enum {
    SIDE = 15
};

/* The factor by which the residual falls in one late iteration, on the Laplacian of a square. */
static double late_rate(const char *name, double relaxation)
{
    sparse_matrix a = stencil(SIDE, FIELD_REAL, 4, -1, -1);
    cotree_options options = COTREE_OPTIONS;
    options.relaxation = relaxation;
    options.residual = 1e-9;
    linear_solver *solver = solver_with(options, name);
    assert_solves(solver, &a, 1e-6);
    const linear_statistics statistics = linear_describe(solver);
    const double *last = statistics.residuals + statistics.iterations - 1;
    assert_true(last[0] <= 1e-9 && last[-1] > 1e-9);
    const double rate = last[0] / last[-1];
    linear_free(solver);
    sparse_free(&a);
    return rate;
}

/* Young: with Jacobi's radius μ, SOR's is the larger λ of (λ + ω - 1)² = λ·ω²·μ². */
TEST(the_classic_iterations_converge_at_their_known_rates)
{
    const double mu = cos(M_PI / (SIDE + 1)), omega = 1.4;
    const double root = (omega * mu + sqrt(omega * omega * mu * mu - 4 * (omega - 1))) / 2;
    assert_near(late_rate("jacobi", 0), mu, 1e-5);
    assert_near(late_rate("gauss-seidel", 0), mu * mu, 1e-5);
    assert_near(late_rate("sor", omega), root * root, 1e-5);
}

/* A tridiagonal matrix has no fill, so its incomplete factors are the complete ones. */
TEST(an_exact_preconditioner_needs_one_iteration)
{
    sparse_matrix a = matrix_of(3, FIELD_COMPLEX, (double complex[]){2, I, 0, -I, 3, 1, 0, 1, 4});
    for (int k = 3; k < COUNT(names); k++) {
        linear_solver *solver = solver_named(names[k]);
        assert_solves(solver, &a, 1e-14);
        assert_int_equal(linear_describe(solver).iterations, 1);
        linear_free(solver);
    }
    sparse_free(&a);
}

/* Kershaw's matrix is positive definite, yet incomplete Cholesky meets a negative pivot in it. */
TEST(cg_survives_a_breakdown_of_its_preconditioner)
{
    sparse_matrix a = matrix_of(
        4, FIELD_REAL, (double complex[]){3, -2, 0, 2, -2, 3, -2, 0, 0, -2, 3, -2, 2, 0, -2, 3});
    linear_solver *solver = solver_named("cg");
    assert_solves(solver, &a, 1e-10);
    linear_free(solver);
    sparse_free(&a);
}

TEST(gmres_carries_on_past_a_restart)
{
    sparse_matrix a = stencil(100, FIELD_COMPLEX, 3.95 + 0.005 * I, -1, -1);
    linear_solver *solver = solver_named("gmres");
    assert_solves(solver, &a, 1e-7);
    const linear_statistics statistics = linear_describe(solver);
    assert_in_range(statistics.iterations, 61, 10000);
    for (int32_t k = 1; k < statistics.iterations; k++)
        assert_true(statistics.residuals[k] <= statistics.residuals[k - 1]);
    linear_free(solver);
    sparse_free(&a);
}

TEST(the_limit_is_a_failure_that_keeps_the_history)
{
    sparse_matrix a = stencil(SIDE, FIELD_REAL, 4, -1, -1);
    cotree_options options = COTREE_OPTIONS;
    options.max_iterations = 3;
    for (int k = 0; k < COUNT(names); k++) {
        linear_solver *solver = solver_with(options, names[k]);
        double error;
        assert_ok(linear_factor(solver, &a));
        assert_status(solve_known(solver, &a, &error), COTREE_FAILED);
        assert_contains(cotree_last_error(), "did not converge within its limit: after 3");
        assert_int_equal(linear_describe(solver).iterations, 3);
        assert_true(linear_describe(solver).residuals[2] > 1e-6);
        linear_free(solver);
    }
    sparse_free(&a);
}

TEST(an_indefinite_matrix_is_not_solved_quietly)
{
    sparse_matrix a = matrix_of(2, FIELD_REAL, (double complex[]){1, 3, 3, 1});
    for (int k = 0; k < 4; k++) {
        linear_solver *solver = solver_named(names[k]);
        double x[2];
        assert_ok(linear_factor(solver, &a));
        assert_status(linear_solve(solver, (double[]){1, -1}, x),
                      k < 3 ? COTREE_FAILED : COTREE_NOT_APPLICABLE);
        assert_contains(cotree_last_error(), k < 3 ? "diverged" : "positive definite");
        linear_free(solver);
    }
    sparse_free(&a);
}

static const double complex with_a_source[] = {3, -1, 1, -1, 2, 0, 1, 0, NAN};

TEST(only_gmres_gets_round_a_zero_diagonal_by_itself)
{
    sparse_matrix a = matrix_of(3, FIELD_REAL, with_a_source);
    for (int k = 0; k < COUNT(names); k++) {
        linear_solver *solver = solver_named(names[k]);
        if (k < 4) {
            assert_status(linear_factor(solver, &a), COTREE_NOT_APPLICABLE);
            assert_contains(cotree_last_error(), "diagonal entry 3 is zero");
        } else {
            assert_solves(solver, &a, 1e-11);
        }
        linear_free(solver);
    }
    linear_solver *solver = solver_named("jacobi");
    linear_suggest_pivots(solver, (int32_t[]){2, 1, 0});
    assert_solves(solver, &a, 1e-11);
    linear_free(solver);
    sparse_free(&a);
}

TEST(sor_checks_its_factor)
{
    sparse_matrix a = stencil(2, FIELD_REAL, 4, -1, -1);
    cotree_options options = COTREE_OPTIONS;
    options.relaxation = 2;
    linear_solver *solver = solver_with(options, "sor");
    assert_status(linear_factor(solver, &a), COTREE_BAD_INPUT);
    linear_free(solver);
    sparse_free(&a);
}

static cotree_status factor_by_gmres(void *matrix)
{
    cotree_options options = COTREE_OPTIONS;
    options.solver = "gmres";
    linear_solver *solver;
    cotree_status status = linear_new(&options, &solver);
    if (status == COTREE_OK)
        status = linear_factor(solver, matrix);
    linear_free(solver);
    return status;
}

TEST(swapping_rows_survives_each_allocation_failure)
{
    sparse_matrix a = matrix_of(3, FIELD_REAL, with_a_source);
    assert_survives_each_allocation_failure(factor_by_gmres, &a, COTREE_OK);
    sparse_free(&a);
}

enum {
    N = 8
};

/* The largest product over all permutations, by the best for each set of rows. */
static double largest_product(const double complex *entries)
{
    double best[1 << N] = {1};
    for (int rows = 1; rows < 1 << N; rows++)
        for (int i = 0, j = __builtin_popcount((unsigned)rows) - 1; i < N; i++)
            if (rows >> i & 1)
                best[rows] = fmax(best[rows], best[rows ^ 1 << i] * creal(entries[i * N + j]));
    return best[(1 << N) - 1];
}

TEST(the_matching_has_the_largest_product)
{
    uint64_t random = 5;
    for (int trial = 0; trial < 500; trial++) {
        double complex entries[N * N];
        for (int k = 0; k < N * N; k++)
            entries[k] = random_below(&random, 5) < 2 ? ldexp(1, random_below(&random, 9) - 4) : 0;
        sparse_matrix a = matrix_of(N, FIELD_REAL, entries);
        int32_t row_of_column[N];
        const double best = largest_product(entries);
        assert_status(matching_find(&a, 0, row_of_column), best > 0 ? COTREE_OK : COTREE_SINGULAR);
        double product = 1;
        for (int j = 0; best > 0 && j < N; j++)
            product *= creal(entries[row_of_column[j] * N + j]);
        assert_near(product, best > 0 ? best : 1, 0);
        sparse_free(&a);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_classic_iterations_converge_at_their_known_rates),
        cmocka_unit_test(an_exact_preconditioner_needs_one_iteration),
        cmocka_unit_test(cg_survives_a_breakdown_of_its_preconditioner),
        cmocka_unit_test(gmres_carries_on_past_a_restart),
        cmocka_unit_test(the_limit_is_a_failure_that_keeps_the_history),
        cmocka_unit_test(an_indefinite_matrix_is_not_solved_quietly),
        cmocka_unit_test(only_gmres_gets_round_a_zero_diagonal_by_itself),
        cmocka_unit_test(sor_checks_its_factor),
        cmocka_unit_test(swapping_rows_survives_each_allocation_failure),
        cmocka_unit_test(the_matching_has_the_largest_product),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
