/* Resistor grids whose values are widely spread, against the certified solution. */
#include "tests/harness/circuits.h"

#include "analysis/exact/certified.h"
#include "analysis/solution.h"
#include "benchmarks/common/true_error.h"

static const double spreads[] = {12, 18, 30};

typedef struct {
    cotree_status status;
    true_error error;
    double estimate;
    bool moved_and_said_so;
} outcome;

static outcome solve_family(const char *family, int side, uint64_t seed, double spread,
                            const char *formulation)
{
    cotree_circuit *circuit;
    assert_ok(generate_circuit(family, side, seed, spread, &circuit));
    cotree_options options = COTREE_OPTIONS;
    options.formulation = formulation;
    cotree_solution *solution;
    outcome result = {cotree_solve(circuit, &options, &solution), {INFINITY, INFINITY}, NAN, false};
    if (solution) {
        long double complex truth[1024];
        int32_t bits;
        assert_ok(certified_solve(&solution->task, 60, truth, &bits));
        result.error = measure_true_error(solution->task.graph, truth, solution->slots);
        result.estimate = solution->facts.error;
        result.moved_and_said_so = solution->facts.message_count == 1 &&
                                   strstr(solution->facts.messages[0], "hybrid") &&
                                   !strcmp(solution->facts.formulation, "hybrid");
    }
    cotree_solution_free(solution);
    cotree_circuit_free(circuit);
    return result;
}

static outcome solve_grid(int side, uint64_t seed, double spread, const char *formulation)
{
    return solve_family("grid", side, seed, spread, formulation);
}

TEST(hybrid_has_twelve_digits_in_every_current_where_mna_has_none_in_its_worst)
{
    for (int k = 0; k < COUNT(spreads); k++) {
        double worst_of_mna = 0;
        for (uint64_t seed = 1; seed <= 20; seed++) {
            const outcome hybrid = solve_grid(5, seed, spreads[k], "hybrid");
            assert_int_equal(hybrid.status, COTREE_OK);
            assert_near(hybrid.error.worst_current, 0, 1e-12);
            worst_of_mna =
                fmax(worst_of_mna, solve_grid(5, seed, spreads[k], "mna").error.worst_current);
        }
        require(worst_of_mna > 0.1, "at %g decades mna is off by only %g", spreads[k],
                worst_of_mna);
    }
}

TEST(the_default_solve_is_right_to_nine_digits_and_says_when_it_moved)
{
    int moved = 0;
    for (int k = 0; k < COUNT(spreads); k++)
        for (uint64_t seed = 1; seed <= 30; seed++) {
            const outcome automatic = solve_grid(seed % 3 ? 5 : 14, seed, spreads[k], NULL);
            assert_int_equal(automatic.status, COTREE_OK);
            assert_near(automatic.error.of_largest, 0, 1e-9);
            moved += automatic.moved_and_said_so;
        }
    assert_true(moved > 0 && moved < 90);
}

TEST(the_default_solve_is_within_its_estimate_at_ac_and_with_controlled_sources)
{
    static const char *const families[] = {"rlc-grid", "rlc-ladder", "bus", "filters", "random"};
    for (int f = 0; f < COUNT(families); f++)
        for (uint64_t seed = 1; seed <= 24; seed++) {
            const outcome automatic =
                solve_family(families[f], 6, seed, 3.0 * (double)(seed % 6 + 1), NULL);
            assert_int_equal(automatic.status, COTREE_OK);
            assert_near(automatic.error.of_largest, 0, 1e-9);
            if (!isnan(automatic.estimate))
                assert_near(automatic.error.of_largest, 0, 10 * automatic.estimate + 1e-14);
        }
}

TEST(an_error_estimate_that_is_given_is_not_far_too_low)
{
    for (int spread = 3; spread <= 30; spread += 3)
        for (uint64_t seed = 1; seed <= 10; seed++) {
            const outcome mna = solve_grid(5, seed, spread, "mna");
            if (mna.status == COTREE_OK && !isnan(mna.estimate))
                assert_near(mna.error.of_largest, 0, 4 * mna.estimate + 1e-15);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hybrid_has_twelve_digits_in_every_current_where_mna_has_none_in_its_worst),
        cmocka_unit_test(the_default_solve_is_right_to_nine_digits_and_says_when_it_moved),
        cmocka_unit_test(
            the_default_solve_is_within_its_estimate_at_ac_and_with_controlled_sources),
        cmocka_unit_test(an_error_estimate_that_is_given_is_not_far_too_low),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
