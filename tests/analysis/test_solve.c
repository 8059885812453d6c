#include "tests/harness/circuits.h"

#include "support/number.h"

static const char *const routes[] = {"kirchhoff", "mna", "hybrid", "auto"};

static cotree_solution *solved(const cotree_circuit *circuit, double hertz, const char *formulation)
{
    cotree_options options = options_at(hertz);
    options.formulation = formulation;
    cotree_solution *solution;
    assert_ok(cotree_solve(circuit, &options, &solution));
    return solution;
}

/* In every formulation, to 13 digits. */
static void assert_probe(const char *netlist, double hertz, const char *probe, double complex want)
{
    cotree_circuit *circuit = netlist_circuit(netlist);
    for (int k = 0; k < COUNT(routes); k++) {
        cotree_solution *solution = solved(circuit, hertz, routes[k]);
        assert_near(probed(solution, probe), want, 1e-13 * cabs(want));
        cotree_solution_free(solution);
    }
    cotree_circuit_free(circuit);
}

TEST(signs_are_spices)
{
    assert_probe("t\nV1 a 0 6\nR1 a 0 2\n", 0, "i(V1)", -3);
    assert_probe("t\nI1 0 a 3\nR1 a 0 2\n", 0, "v(a)", 6);
    assert_probe("t\nV1 a 0 2\nE1 b 0 a 0 5\nR1 b 0 1\n", 0, "v(b)", 10);
    assert_probe("t\nV1 a 0 2\nG1 b 0 a 0 5\nR1 b 0 3\n", 0, "v(b)", -30);
    assert_probe("t\nV1 a 0 2\nR1 a 0 1\nF1 b 0 V1 5\nR2 b 0 3\n", 0, "v(b)", 30);
    assert_probe("t\nV1 a 0 2\nR1 a 0 1\nH1 b 0 V1 5\nR2 b 0 3\n", 0, "v(b)", -10);
    assert_probe("t\nV1 a 0 2\nR1 a 0 4\nH1 b 0 R1 5\nR2 b 0 3\n", 0, "v(b)", 2.5);
}

TEST(reactances_follow_their_closed_forms)
{
    const double complex s = 2 * PI * 700 * I;
    assert_probe("t\nV1 a 0 AC 2 30\nR1 a b 50\nL1 b c 10m\nC1 c 0 3u\n", 700, "i(R1)",
                 2 * cexp(I * PI / 6) / (50 + s * 10e-3 + 1 / (s * 3e-6)));
    assert_probe("t\nV1 a 0 2\nR1 a b 50\nL1 b c 10m\nC1 c 0 3u\nR2 c 0 150\n", 0, "i(L1)", 0.01);
}

/* I2 = -s·M·I1/(s·L2 + R), and the primary sees s·L1 - (s·M)²/(s·L2 + R). */
TEST(coupled_coils_follow_the_transformer_equations_up_to_k_equal_one)
{
    const double complex s = 2 * PI * 5000 * I, secondary = s * 4e-3 + 50;
    for (int quarters = -4; quarters <= 4; quarters++) {
        const double k = quarters / 4.0, m = k * 2e-3;
        char netlist[256];
        sprintf(netlist, "t\nI1 0 a AC 1\nL1 a 0 1m\nL2 b 0 4m\nR1 b 0 50\nK1 L1 L2 %g\n", k);
        assert_probe(netlist, 5000, "v(a)", s * 1e-3 - s * m * s * m / secondary);
        assert_probe(netlist, 5000, "i(L2)", -s * m / secondary);
    }
}

TEST(circuits_without_a_normal_tree_and_ideal_amplifiers_solve)
{
    assert_probe("gyrator\nI1 0 a 1m\nG1 a 0 b 0 1m\nG2 b 0 a 0 -1m\nR1 b 0 2k\n", 0, "v(a)", 0.5);
    assert_probe("t\nV1 a 0 6\nH1 a 0 V1 -3\n", 0, "i(V1)", -2);
    assert_probe("t\nV1 a 0 1\nR1 a n 1k\nR2 n o 10k\nE1 o 0 0 n inf\n", 0, "v(o)", -10);
}

TEST(shorts_opens_self_loops_and_pieces_solve)
{
    assert_probe("t\nV1 a 0 6\nR1 a b 0\nR2 b 0 3\nR3 b 0 inf\nR4 b b 7\n", 0, "i(R1)", 2);
    assert_probe("t\nV1 a 0 6\nR1 a 0 1\nV2 p q 4\nR2 p q 8\n", 0, "i(R2)", 0.5);
    assert_probe("t\nV1 a 0 6\nI1 a 0 2\n", 0, "i(V1)", -2); /* a hybrid system of order 0 */
}

static void assert_system(const cotree_circuit *circuit, const char *formulation)
{
    static const double matrix[3][3] = {{3, -0.9, 0}, {-1, 1.6, -1}, {0, -0.7, 1.5}};
    static const double right[3] = {-13.5, 13.5, -1};
    cotree_options options = COTREE_OPTIONS;
    options.formulation = formulation;
    cotree_equations *equations;
    assert_ok(cotree_equations_new(circuit, &options, &equations));
    const cotree_equations_facts *system = cotree_equations_describe(equations);
    assert_int_equal(system->order, 3);
    assert_int_equal(system->start[3], 7);
    for (int j = 0; j < 3; j++) {
        for (int k = system->start[j]; k < system->start[j + 1]; k++)
            assert_near(system->values[k].re, matrix[system->row[k]][j], 1e-15);
        assert_near(system->right_side[j].re, right[j], 0);
    }
    assert_string_equal(system->unknowns[1], "v(2)");
    cotree_equations_free(equations);
}

TEST(the_four_node_circuit_has_the_textbooks_matrix_and_potentials)
{
    cotree_circuit *circuit = example_circuit("four-nodes.cir");
    assert_system(circuit, "mna");
    assert_system(circuit, "nodal");
    for (int k = 0; k < COUNT(routes); k++) {
        cotree_solution *solution = solved(circuit, 0, routes[k]);
        assert_near(probed(solution, "v(1)"), -1.5, 1e-14);
        assert_near(probed(solution, "v(2)"), 10, 1e-13);
        assert_near(probed(solution, "v(3)"), 4, 1e-13);
        cotree_solution_free(solution);
    }
    cotree_circuit_free(circuit);
}

/* 10 V across 3 + 4j Ω takes 2 A, so S = 12 + 16j VA with RMS magnitudes. */
TEST(power_is_u_times_the_conjugate_current_and_halved_for_peaks)
{
    cotree_circuit *circuit = netlist_circuit("t\nV1 a 0 AC 10 45\nR1 a b 3\nL1 b 0 4\n");
    for (int peak = 0; peak < 2; peak++) {
        cotree_options options = options_at(1 / (2 * PI));
        options.peak = peak;
        cotree_solution *solution;
        assert_ok(cotree_solve(circuit, &options, &solution));
        const cotree_solution_facts *facts = cotree_solution_describe(solution);
        const double complex s = (12 + 16 * I) / (1 + peak);
        const cotree_complex source = cotree_solution_branch(solution, 0).power;
        assert_near(source.re + I * source.im, -s, 1e-13);
        assert_near(facts->consumed.re + I * facts->consumed.im, s, 1e-13);
        assert_near(facts->generated.re + I * facts->generated.im, s, 1e-13);
        cotree_solution_free(solution);
    }
    cotree_circuit_free(circuit);
}

TEST(a_singular_circuit_gives_no_solution_even_when_rounding_hides_it)
{
    static const char *const netlists[] = {
        "t\nV1 a 0 0.1\nV2 b a 0.2\nV3 b 0 0.3\nR1 b 0 1k\n",
        "t\nI1 0 a 1\nR1 a b 3\nR2 b c 7\nR3 c a 11\nI2 c 0 1\n",
        "t\nI1 0 a 1\nR1 a 0 10\nR2 a 0 5\nG1 0 a a 0 0.3\n", /* 0.1 + 0.2 - 0.3 */
    };
    for (int n = 0; n < COUNT(netlists); n++)
        for (int k = 0; k < COUNT(routes); k++) {
            cotree_circuit *circuit = netlist_circuit(netlists[n]);
            cotree_options options = COTREE_OPTIONS;
            options.formulation = routes[k];
            cotree_solution *solution;
            assert_status(cotree_solve(circuit, &options, &solution), COTREE_SINGULAR);
            assert_null(solution);
            cotree_circuit_free(circuit);
        }
}

TEST(noise_in_currents_that_are_all_zero_is_no_loss_of_digits)
{
    cotree_circuit *circuit = netlist_circuit("t\nV1 a 0 0.7\nR1 a b 3m\nR2 b c 7k\nR3 c a 11\n");
    cotree_solution *solution = solved(circuit, 0, "auto");
    assert_int_equal(cotree_solution_describe(solution)->message_count, 0);
    assert_near(probed(solution, "i(R1)"), 0, 1e-18);
    cotree_solution_free(solution);
    cotree_circuit_free(circuit);
}

/* Nodes 2, 3 and 5 hang on R2 alone, so v(2) = 0 and the op-amp holds v(6) there. Any rounding in
 * their current law reaches i(V0) 1e8 times larger. */
TEST(the_estimate_sees_rounding_that_a_circuit_amplifies)
{
    cotree_circuit *circuit = netlist_circuit(
        "t\nV0 1 0 1\nR1 1 0 5.23k\nR2 2 0 11.5k\nR3 3 2 416\nR5 5 2 0.312\nR6 6 1 31.9k\n"
        "E1 6 1 6 2 inf\nR4 6 0 121u\nI3 0 1 1m\nF5 3 5 V0 533\nI6 5 3 1m\nG7 5 2 5 6 71m\n");
    cotree_solution *solution = solved(circuit, 0, "auto");
    const double current = 1e-3 - 1 / 5230.0;
    assert_near(probed(solution, "i(V0)"), current,
                20 * cotree_solution_describe(solution)->error * current);
    cotree_solution_free(solution);
    cotree_circuit_free(circuit);
}

TEST(a_chain_of_a_million_resistors_solves)
{
    enum {
        LINKS = 1000000
    };
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_new("chain", &circuit));
    assert_ok(
        cotree_circuit_add_source(circuit, COTREE_VOLTAGE_SOURCE, "V1", "1000000", "0", 1, 0, 0));
    for (int k = 1; k <= LINKS; k++) {
        char name[16], to[16];
        sprintf(name, "R%d", k);
        sprintf(to, "%d", k - 1);
        assert_ok(cotree_circuit_add_passive(circuit, COTREE_RESISTOR, name, name + 1, to,
                                             (cotree_complex){2, 0}));
    }
    for (int k = 2; k < COUNT(routes); k++) {
        cotree_solution *solution = solved(circuit, 0, routes[k]);
        assert_near(probed(solution, "v(250000)"), 0.25, 1e-9);
        assert_near(probed(solution, "i(R77)"), 0.5e-6, 1e-15);
        cotree_solution_free(solution);
    }
    cotree_circuit_free(circuit);
}

TEST(bad_arguments_are_refused_by_name)
{
    cotree_circuit *circuit = example_circuit("bridge.cir");
    cotree_solution *solution;
    cotree_options options = COTREE_OPTIONS;
    options.formulation = "mesh";
    assert_status(cotree_solve(circuit, &options, &solution), COTREE_BAD_INPUT);
    assert_contains(cotree_last_error(), "mesh");
    options = COTREE_OPTIONS;
    options.probes = (const char *[]){"v(nowhere)", NULL};
    assert_status(cotree_solve(circuit, &options, &solution), COTREE_BAD_INPUT);
    assert_contains(cotree_last_error(), "nowhere");
    options = options_at(NAN);
    assert_status(cotree_solve(circuit, &options, &solution), COTREE_BAD_INPUT);
    assert_status(cotree_circuit_add_coupling(circuit, "K1", "R1", "R2", 0.5), COTREE_BAD_INPUT);
    assert_status(cotree_circuit_add_passive(circuit, COTREE_RESISTOR, "r1", "x", "y",
                                             (cotree_complex){1, 0}),
                  COTREE_BAD_INPUT);
    assert_int_equal(cotree_circuit_describe(circuit)->nodes, 4);
    cotree_circuit_free(circuit);
}

static cotree_status solve_and_assemble(void *circuit)
{
    cotree_options options = COTREE_OPTIONS;
    options.probes = (const char *[]){"v(*)", "i(R2)", "v(0,0)", NULL};
    cotree_solution *solution;
    cotree_equations *equations = NULL;
    cotree_status status = cotree_solve(circuit, &options, &solution);
    if (status == COTREE_OK)
        status = cotree_equations_new(circuit, NULL, &equations);
    cotree_solution_free(solution);
    cotree_equations_free(equations);
    return status;
}

TEST(each_allocation_may_fail)
{
    static const char *const files[] = {"eleven-branches.cir", "bridge.cir", "shunt.cir"};
    for (int k = 0; k < COUNT(files); k++) {
        cotree_circuit *circuit = example_circuit(files[k]);
        assert_survives_each_allocation_failure(solve_and_assemble, circuit, COTREE_OK);
        cotree_circuit_free(circuit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signs_are_spices),
        cmocka_unit_test(reactances_follow_their_closed_forms),
        cmocka_unit_test(coupled_coils_follow_the_transformer_equations_up_to_k_equal_one),
        cmocka_unit_test(circuits_without_a_normal_tree_and_ideal_amplifiers_solve),
        cmocka_unit_test(shorts_opens_self_loops_and_pieces_solve),
        cmocka_unit_test(the_four_node_circuit_has_the_textbooks_matrix_and_potentials),
        cmocka_unit_test(power_is_u_times_the_conjugate_current_and_halved_for_peaks),
        cmocka_unit_test(a_singular_circuit_gives_no_solution_even_when_rounding_hides_it),
        cmocka_unit_test(noise_in_currents_that_are_all_zero_is_no_loss_of_digits),
        cmocka_unit_test(the_estimate_sees_rounding_that_a_circuit_amplifies),
        cmocka_unit_test(a_chain_of_a_million_resistors_solves),
        cmocka_unit_test(bad_arguments_are_refused_by_name),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
