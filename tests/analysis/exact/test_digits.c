#include "analysis/exact/certified.h"
#include "formulations/formulation.h"
#include "tests/analysis/exact/generated.h"

static long double complex *enclosed(problem *task, const cotree_circuit *circuit, double hertz)
{
    const cotree_options options = options_at(hertz);
    assert_ok(problem_open(task, circuit, &options, NEEDS_VALUES));
    long double complex *slots = calloc((size_t)slot_potential(task->graph, 0), sizeof *slots);
    int32_t precision;
    assert_non_null(slots);
    assert_ok(certified_solve(task, 100, slots, &precision));
    return slots;
}

/* Each current to `bound` of itself, so that a zero must be exactly zero. */
static void assert_matches_rational(cotree_circuit *circuit, double hertz, double bound)
{
    const cotree_options options = options_at(hertz);
    cotree_exact *exact;
    problem task;
    assert_ok(cotree_exact_new(circuit, &options, &exact));
    long double complex *slots = enclosed(&task, circuit, hertz);
    for (int32_t k = 0; k < circuit->facts.elements; k++) {
        const double complex want = number_of(cotree_exact_branch_at(exact, k)->current.nearest);
        const int32_t slot = slot_current(task.graph, task.graph->branch_of_element[k]);
        assert_near((double complex)slots[slot], want, bound * cabs(want));
    }
    free(slots);
    problem_close(&task);
    cotree_exact_free(exact);
    cotree_circuit_free(circuit);
}

TEST(the_certified_solution_is_the_rational_one_in_every_branch)
{
    assert_matches_rational(generated("grid", 6, 30), 0, 3e-16);
    assert_matches_rational(generated("ladder", 30, 30), 0, 3e-16);
    assert_matches_rational(generated("random", 20, 30), 0, 3e-16);
    /* A balanced bridge, a dangling resistor, and a current 10^-60 of the others. */
    assert_matches_rational(netlist_circuit("t\nV1 t 0 1\nR1 t a 0.1\nR2 a 0 0.3\nR3 t b 0.7\n"
                                            "R4 b 0 2.1\nR5 a b 1\nR6 a c 3\nR7 t 0 1e60\n"),
                            0, 3e-16);
    for (uint64_t seed = 0; seed < 30; seed++) { /* the rational one has 2πf rounded */
        char *netlist = random_netlist(seed, WITH_EVERYTHING);
        assert_matches_rational(netlist_circuit(netlist), 1000, 1e-12);
        free(netlist);
    }
}

TEST(irrational_numbers_are_not_rounded)
{
    cotree_circuit *circuit = netlist_circuit(
        "t\nV1 a 0 AC 1 10\nV2 b 0 AC 1 130\nV3 c 0 AC 1 250\nL1 a n 1\nL2 b n 1\nL3 c n 1\n"
        "RN n 0 1\nL4 d 0 1\nL5 e 0 2\nK1 L4 L5 1\nV4 d 0 AC 1\nR5 e 0 1\n");
    problem task;
    long double complex *slots = enclosed(&task, circuit, 1);
    assert_true(slots[slot_current(task.graph, 6)] == 0);
    assert_true(fabsl(cabsl(slots[slot_current(task.graph, 3)]) * 8 * atanl(1) - 1) < 1e-18L);
    assert_true(cabsl(slots[slot_voltage(task.graph, 8)] - sqrtl(2)) < 1e-18L);
    free(slots);
    problem_close(&task);
    cotree_circuit_free(circuit);
}

static cotree_comparison *compared(const cotree_circuit *circuit, const char *formulations,
                                   cotree_digits digits)
{
    cotree_options options = options_at(0);
    options.formulation = formulations;
    const cotree_compare_options wishes = {.size = sizeof wishes, .digits = digits};
    cotree_comparison *comparison;
    assert_ok(cotree_compare(circuit, &options, &wishes, &comparison));
    return comparison;
}

/* Beside 1 pΩ, a conductance of 1 S keeps four digits in the nodal matrix. */
TEST(when_formulations_disagree_the_right_one_is_named)
{
    cotree_circuit *circuit = netlist_circuit("t\nI1 0 a 1\nR1 a b 1p\nR2 b 0 3\nR3 a 0 7\n");
    cotree_comparison *comparison = compared(circuit, "mna,hybrid", COTREE_DIGITS_IF_QUICK);
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    const cotree_trial *mna = cotree_comparison_trial(comparison, 0);
    const cotree_trial *hybrid = cotree_comparison_trial(comparison, 1);
    assert_true(!facts->agree && !mna->right && hybrid->right);
    assert_int_equal(facts->most_accurate, 1);
    assert_true(mna->digits < 6 && mna->digits_worst <= mna->digits && hybrid->digits_worst > 15);
    assert_near(number_of(facts->worst_true_value), number_of(facts->worst_values[1]), 1e-15);
    assert_contains(facts->reference, "ball arithmetic");
    cotree_comparison_free(comparison);
    cotree_circuit_free(circuit);
}

/* As doubles the two sources cancel to 2^-52; as decimals, to 2e-16. */
TEST(digits_count_the_true_error)
{
    cotree_circuit *circuit =
        netlist_circuit("t\nV1 a 0 1.0000000000000002\nV2 b 0 1\nR1 a b 1\nR2 a 0 1\n");
    cotree_comparison *comparison = compared(circuit, "hybrid", COTREE_DIGITS_IF_QUICK);
    const cotree_trial *t = cotree_comparison_trial(comparison, 0);
    assert_near(t->digits_worst, -log10((0x1p-52 - 2e-16) / 2e-16), 1e-6);
    assert_true(t->digits > 15);
    cotree_comparison_free(comparison);
    cotree_circuit_free(circuit);
}

TEST(digits_are_left_out_when_unwanted_or_slow_and_come_on_request)
{
    cotree_circuit *circuit = generated("grid3d", 13, 6);
    for (cotree_digits wish = COTREE_DIGITS_IF_QUICK; wish <= COTREE_DIGITS_NEVER; wish++) {
        cotree_comparison *comparison = compared(circuit, "mna", wish);
        const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
        const cotree_trial *t = cotree_comparison_trial(comparison, 0);
        assert_true(t->unknowns >= 1000);
        assert_int_equal(isnan(t->digits) != 0, wish != COTREE_DIGITS_ALWAYS);
        assert_int_equal(facts->most_accurate, wish == COTREE_DIGITS_ALWAYS ? 0 : -1);
        assert_int_equal(facts->reference == NULL, wish == COTREE_DIGITS_NEVER);
        cotree_comparison_free(comparison);
    }
    cotree_circuit_free(circuit);
}

static cotree_status compare_once(void *circuit)
{
    cotree_options options = options_at(50);
    options.formulation = "mna";
    cotree_comparison *comparison;
    const cotree_status status = cotree_compare(circuit, &options, NULL, &comparison);
    cotree_comparison_free(comparison);
    return status;
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit = netlist_circuit("t\nV1 a 0 AC 1 30\nR1 a b 1\nL1 b 0 1m\nL2 c 0 2m\n"
                                              "K1 L1 L2 0.5\nR2 c 0 5\n");
    assert_survives_each_allocation_failure(compare_once, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_certified_solution_is_the_rational_one_in_every_branch),
        cmocka_unit_test(irrational_numbers_are_not_rounded),
        cmocka_unit_test(when_formulations_disagree_the_right_one_is_named),
        cmocka_unit_test(digits_count_the_true_error),
        cmocka_unit_test(digits_are_left_out_when_unwanted_or_slow_and_come_on_request),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
