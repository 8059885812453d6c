/* The four amplifiers of the model library, between a generator and a load, by every formulation.
 */
#include "tests/harness/circuits.h"

static const double RI = 600, R1 = 4700, R2 = 75, RS = 220;

static void assert_gain(const char *model, bool takes_current, double gain, const char *probe,
                        double expected)
{
    char netlist[512];
    snprintf(
        netlist, sizeof netlist, "t\n%s %g\nX1 in 0 out 0 %s gain=%g rin=%g rout=%g\nRs out 0 %g\n",
        takes_current ? "Ig 0 in 1\nRi in 0" : "Vg g 0 1\nRi g in", RI, model, gain, R1, R2, RS);
    cotree_circuit *circuit = netlist_circuit(netlist);
    const char *const trees[] = {"textbook", "weighted", "short"};
    for (int32_t f = 0; cotree_formulation(f); f++)
        for (int t = 0; t < COUNT(trees); t++) {
            cotree_options options = options_at(0);
            options.formulation = cotree_formulation(f)->name;
            options.tree = trees[t];
            const bool is_nodal = strcmp(options.formulation, "nodal") == 0;
            const bool is_loop = strcmp(options.formulation, "loop") == 0;
            const bool applies = (!is_nodal || strstr(model, "transconductance")) &&
                                 (!is_loop || strstr(model, "transresistance"));
            cotree_solution *solution;
            assert_status(cotree_solve(circuit, &options, &solution),
                          applies ? COTREE_OK : COTREE_NOT_APPLICABLE);
            if (applies)
                assert_near(probed(solution, probe), expected, 1e-13 * fabs(expected));
            cotree_solution_free(solution);
        }
    cotree_circuit_free(circuit);
}

TEST(the_voltage_amplifier)
{
    assert_gain("voltage_amplifier", false, 40, "v(out)", 40 * R1 / (R1 + RI) * RS / (R2 + RS));
}

TEST(the_current_amplifier)
{
    assert_gain("current_amplifier", true, 120, "i(Rs)", 120 * RI / (R1 + RI) * R2 / (R2 + RS));
}

TEST(the_transresistance_amplifier)
{
    assert_gain("transresistance_amplifier", true, 5000, "v(out)",
                5000 * RI / (R1 + RI) * RS / (R2 + RS));
}

TEST(the_transconductance_amplifier)
{
    assert_gain("transconductance_amplifier", false, 0.04, "i(Rs)",
                0.04 * R1 / (R1 + RI) * R2 / (R2 + RS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_voltage_amplifier),
        cmocka_unit_test(the_current_amplifier),
        cmocka_unit_test(the_transresistance_amplifier),
        cmocka_unit_test(the_transconductance_amplifier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
