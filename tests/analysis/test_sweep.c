#include "tests/harness/circuits.h"

#include "support/number.h"

static cotree_sweep *swept(const cotree_circuit *circuit, const cotree_options *options,
                           const double *hertz, int32_t count, bool validate)
{
    const cotree_sweep_options wishes = {sizeof wishes, hertz, count, validate, 0, false};
    cotree_sweep *sweep;
    assert_ok(cotree_sweep_new(circuit, options, &wishes, &sweep));
    return sweep;
}

static double complex value_at(const cotree_sweep_facts *facts, int probe, int point)
{
    const cotree_complex z = facts->values[probe * facts->frequency_count + point];
    return z.re + I * z.im;
}

TEST(every_formulation_and_thread_count_gives_the_closed_form)
{
    double hertz[61];
    for (int k = 0; k < COUNT(hertz); k++)
        hertz[k] = pow(10, 1 + k / 10.0);
    cotree_circuit *circuit = example_circuit("resonator.cir");
    for (int f = -1; f < 0 || cotree_formulation(f); f++)
        for (int threads = 1; threads <= 5; threads += 2) {
            cotree_options options = COTREE_OPTIONS;
            options.formulation = f < 0 ? "auto" : cotree_formulation(f)->name;
            options.solver = threads == 3 ? "dense" : "klu";
            options.threads = threads;
            options.probes = (const char *[]){"v(out)", threads == 1 ? "i(C1)" : NULL, NULL};
            cotree_sweep *sweep = swept(circuit, &options, hertz, COUNT(hertz), threads == 5);
            const cotree_sweep_facts *facts = cotree_sweep_describe(sweep);
            for (int k = 0; k < COUNT(hertz); k++) {
                const double complex s = 2 * PI * hertz[k] * I;
                const double complex current = 1 / (100 + s * 10e-3 + 1 / (s * 100e-9));
                assert_int_equal(facts->statuses[k], COTREE_OK);
                assert_near(value_at(facts, 0, k), 100 * current, 1e-12);
                if (threads == 1)
                    assert_near(value_at(facts, 1, k), current, 1e-14);
                if (threads == 5)
                    assert_near(facts->deviations[k], 0, 1e-8);
            }
            cotree_sweep_free(sweep);
        }
    cotree_circuit_free(circuit);
}

/* Over twelve decades the pivots of the first point go stale. */
TEST(a_sweep_matches_solving_each_point_afresh)
{
    static const double hertz[] = {1e-3, 1e9, 1, 1e6, 1e3};
    for (uint64_t seed = 0; seed < 60; seed++) {
        char *netlist = random_netlist(seed, WITH_EVERYTHING);
        cotree_circuit *circuit = netlist_circuit(netlist);
        cotree_options options = COTREE_OPTIONS;
        options.solver = "klu";
        options.threads = 1;
        cotree_sweep *sweep = swept(circuit, &options, hertz, COUNT(hertz), false);
        const cotree_sweep_facts *facts = cotree_sweep_describe(sweep);
        for (int k = 0; k < COUNT(hertz); k++) {
            options = options_at(hertz[k]);
            options.formulation = "hybrid";
            cotree_solution *solution;
            assert_ok(cotree_solve(circuit, &options, &solution));
            double largest = 0;
            for (int p = 0; p < facts->probe_count; p++)
                largest = fmax(largest, cabs(value_at(facts, p, k)));
            for (int p = 0; p < facts->probe_count; p++)
                assert_near(value_at(facts, p, k), probed(solution, facts->probes[p]),
                            1e-9 * largest);
            cotree_solution_free(solution);
        }
        cotree_sweep_free(sweep);
        cotree_circuit_free(circuit);
        free(netlist);
    }
}

TEST(a_lossless_resonance_is_marked_and_the_rest_is_kept)
{
    const double resonance = 1 / (2 * PI * sqrt(3e-3 * 7e-6));
    const double hertz[] = {resonance / 2, resonance, 2 * resonance};
    cotree_circuit *circuit = netlist_circuit("tank\nI1 0 a AC 1\nL1 a 0 3m\nC1 a 0 7u\n");
    for (int f = -1; f < 3; f++) {
        cotree_options options = COTREE_OPTIONS;
        options.formulation = f < 0 ? "auto" : cotree_formulation(f)->name;
        cotree_sweep *sweep = swept(circuit, &options, hertz, 3, false);
        const cotree_sweep_facts *facts = cotree_sweep_describe(sweep);
        assert_int_equal(facts->statuses[1], COTREE_SINGULAR);
        assert_true(isnan(facts->values[1].re));
        assert_near(value_at(facts, 0, 0), 2.0 / 3 * sqrt(3e-3 / 7e-6) * I, 1e-12);
        assert_near(value_at(facts, 0, 2), -2.0 / 3 * sqrt(3e-3 / 7e-6) * I, 1e-12);
        cotree_sweep_free(sweep);
    }
    cotree_circuit_free(circuit);
}

TEST(at_zero_hertz_the_ac_values_drive_the_dc_circuit)
{
    static const double hertz[] = {0, 1};
    cotree_options options = COTREE_OPTIONS;
    options.probes = (const char *[]){"v(b)", NULL};
    cotree_circuit *circuit =
        netlist_circuit("t\nV1 a 0 DC 7 AC 2 90\nL1 a b 1\nR1 b 0 1\nC1 b 0 1\n");
    cotree_sweep *sweep = swept(circuit, &options, hertz, 2, true);
    assert_int_equal(cotree_sweep_describe(sweep)->statuses[0], COTREE_OK);
    assert_near(value_at(cotree_sweep_describe(sweep), 0, 0), 2 * I, 1e-15);
    cotree_sweep_free(sweep);
    cotree_circuit_free(circuit);

    circuit = netlist_circuit("t\nV1 a 0 AC 3\nC1 a b 1\nC2 b 0 2\n");
    sweep = swept(circuit, &options, hertz, 2, false);
    assert_int_equal(cotree_sweep_describe(sweep)->statuses[0], COTREE_SINGULAR);
    assert_near(value_at(cotree_sweep_describe(sweep), 0, 1), 1, 1e-15);
    cotree_sweep_free(sweep);
    cotree_circuit_free(circuit);
}

TEST(auto_rescues_a_point_where_nodal_analysis_loses_its_digits)
{
    static const double hertz[] = {1e-6};
    cotree_options options = COTREE_OPTIONS;
    options.probes = (const char *[]){"v(b)", NULL};
    cotree_circuit *circuit =
        netlist_circuit("t\nV1 i 0 AC 1\nR1 i a 3meg\nL1 a b 1n\nR2 b 0 1meg\n");
    cotree_sweep *sweep = swept(circuit, &options, hertz, 1, false);
    assert_int_equal(cotree_sweep_describe(sweep)->rescued, 1);
    assert_near(value_at(cotree_sweep_describe(sweep), 0, 0), 0.25, 1e-14);
    cotree_sweep_free(sweep);
    cotree_circuit_free(circuit);
}

/* Far into the stop band too, where only the exact sweep is held to each value's own digits. */
TEST(an_exact_sweep_gives_the_closed_form_and_marks_a_pole)
{
    static const double hertz[] = {0, 1e-3, 1, 1e9};
    const cotree_sweep_options wishes = {sizeof wishes, hertz, COUNT(hertz), .exact = true};
    cotree_circuit *circuit = netlist_circuit("t\nI1 0 a AC 2\nR1 a b 5\nC1 b 0 3\n");
    cotree_sweep *sweep;
    assert_ok(cotree_sweep_new(circuit, NULL, &wishes, &sweep));
    const cotree_sweep_facts *facts = cotree_sweep_describe(sweep);
    assert_int_equal(facts->statuses[0], COTREE_SINGULAR);
    for (int k = 1; k < COUNT(hertz); k++) {
        const double complex across = 2 / (2 * PI * hertz[k] * 3 * I);
        assert_near(value_at(facts, 0, k), 10 + across, 1e-15 * cabs(10 + across));
        assert_near(value_at(facts, 1, k), across, 1e-15 * cabs(across));
    }
    cotree_sweep_free(sweep);
    cotree_circuit_free(circuit);
}

static cotree_status sweep_validated(void *circuit)
{
    static const double hertz[] = {0, 100, 1000};
    const cotree_sweep_options wishes = {sizeof wishes, hertz, COUNT(hertz), true, 0, false};
    cotree_options options = COTREE_OPTIONS;
    options.threads = 1;
    cotree_sweep *sweep;
    const cotree_status status = cotree_sweep_new(circuit, &options, &wishes, &sweep);
    cotree_sweep_free(sweep);
    return status;
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit = example_circuit("resonator.cir");
    assert_survives_each_allocation_failure(sweep_validated, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_formulation_and_thread_count_gives_the_closed_form),
        cmocka_unit_test(a_sweep_matches_solving_each_point_afresh),
        cmocka_unit_test(a_lossless_resonance_is_marked_and_the_rest_is_kept),
        cmocka_unit_test(at_zero_hertz_the_ac_values_drive_the_dc_circuit),
        cmocka_unit_test(auto_rescues_a_point_where_nodal_analysis_loses_its_digits),
        cmocka_unit_test(an_exact_sweep_gives_the_closed_form_and_marks_a_pole),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
