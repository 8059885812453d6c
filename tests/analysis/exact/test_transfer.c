#include "tests/analysis/exact/generated.h"

typedef struct {
    cotree_circuit *circuit;
    cotree_transfer *transfer;
    const cotree_transfer_facts *facts;
} result;

static result transfer_of(const char *netlist, const char *probe)
{
    result r = {.circuit = netlist_circuit(netlist)};
    assert_ok(cotree_transfer_new(r.circuit, NULL, NULL, probe, NULL, &r.transfer));
    r.facts = cotree_transfer_describe(r.transfer);
    return r;
}

static void release(result r)
{
    cotree_transfer_free(r.transfer);
    cotree_circuit_free(r.circuit);
}

/* `expected` has each term as coefficient:power, followed by a space. */
static void assert_polynomial(cotree_polynomial p, const char *expected)
{
    char text[400] = "";
    for (int32_t k = 0; k < p.term_count; k++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s:%d ", p.terms[k].coefficient,
                 p.terms[k].power);
    assert_string_equal(text, expected);
}

TEST(closed_forms)
{
    static const struct {
        const char *netlist, *probe, *numerator, *denominator;
        double dc_gain;
    } cases[] = {
        {"RC: 1/(1 + sRC)\nV1 a 0 0\nR1 a b 1k\nC1 b 0 1u\n", "v(b)", "1000:0 ", "1:1 1000:0 ", 1},
        {"RLC: sC/(s²LC + sRC + 1)\nV1 a 0 1\nR1 a b 3\nL1 b c 0.5\nC1 c 0 0.25\n", "i(L1)", "2:1 ",
         "1:2 6:1 8:0 ", 0},
        {"bridged T: (s²R²C1C2 + 2sRC2 + 1)/(s²R²C1C2 + sR(C1 + 2C2) + 1)\nV1 a 0 1\nR1 a m 2\n"
         "R2 m b 2\nC1 m 0 5\nC2 a b 3\n",
         "v(b)", "60:2 12:1 1:0 ", "60:2 22:1 1:0 ", 1},
        {"Sallen-Key: 1/(s²R1R2C1C2 + sC2(R1 + R2) + 1)\nV1 i 0 1\nR1 i a 2\nR2 a b 3\nC1 a o 5\n"
         "C2 b 0 7\nE1 o 0 b o inf\n",
         "v(o)", "1:0 ", "210:2 35:1 1:0 ", 1},
        {"k = 1: sMR2/(s(L1R2 + L2R1) + R1R2)\nV1 a 0 1\nR1 a b 3\nL1 b 0 1\nL2 c 0 4\nK1 L1 L2 1\n"
         "R2 c 0 5\n",
         "v(c)", "10:1 ", "17:1 15:0 ", 0},
        {"impedance: sL/(s²LC + 1)\nI1 0 a 1\nL1 a 0 2\nC1 a 0 3\n", "v(a)", "2:1 ", "6:2 1:0 ", 0},
        {"integrator\nV1 a 0 1\nR1 a m 2\nC1 m o 3\nE1 o 0 0 m inf\n", "v(o)", "-1:0 ", "6:1 ",
         INFINITY},
        {"gain in 1/s\nV1 a 0 1\nG1 b c a c 3 order=-1\nR1 b 0 1\nR2 c 0 2\n", "i(G1)", "3:0 ",
         "1:1 6:0 ", 0.5},
        {"compensated divider: the pole cancels\nV1 a 0 1\nR1 a b 9\nC1 a b 1\nR2 b 0 1\nC2 b 0 "
         "9\n",
         "v(b)", "1:0 ", "10:0 ", 0.1},
        {"other sources are at zero\nV1 a 0 AC 7 45\nR1 a b 1\nR2 b c 3\nV2 c 0 5\nI1 b 0 1\n",
         "v(a,b)", "1:0 ", "4:0 ", 0.25},
        {"the input itself\nI1 0 a 1\nC1 a 0 1\n", "i(I1)", "1:0 ", "1:0 ", 1},
        {"nothing gets there\nV1 a 0 1\nR1 a 0 1\nR2 b 0 1\nC1 b 0 1\n", "v(b)", "", "1:0 ", 0}};
    for (int k = 0; k < COUNT(cases); k++) {
        const result r = transfer_of(cases[k].netlist, cases[k].probe);
        assert_polynomial(r.facts->function.numerator, cases[k].numerator);
        assert_polynomial(r.facts->function.denominator, cases[k].denominator);
        assert_true(r.facts->dc_gain == cases[k].dc_gain);
        assert_int_equal(r.facts->note_count, 0);
        release(r);
    }
}

TEST(perfect_coupling_stays_perfect_when_the_mutual_inductance_is_irrational)
{
    const result r =
        transfer_of("t\nV1 a 0 1\nR1 a b 3\nL1 b 0 1\nL2 c 0 2\nK1 L1 L2 1\nR2 c 0 5\n", "v(c)");
    assert_int_equal(r.facts->function.denominator.terms[0].power, 1);
    assert_near(number_of(r.facts->poles[0].value), -15.0 / 11, 1e-15);
    assert_contains(r.facts->notes[0], "√(L2/L1) is rounded to 1.4142135623730951");
    release(r);
}

TEST(roots_come_with_their_multiplicity)
{
    const result r = transfer_of("(s/(s + 2))³\nV1 a 0 1\nC1 a b 1\nR1 b 0 .5\nE1 c 0 b 0 1\n"
                                 "C2 c d 1\nR2 d 0 .5\nE2 e 0 d 0 1\nC3 e f 1\nR3 f 0 .5\n",
                                 "v(f)");
    assert_true(r.facts->pole_count == 1 && r.facts->poles->multiplicity == 3);
    assert_true(r.facts->zero_count == 1 && r.facts->zeros->multiplicity == 3);
    assert_true(number_of(r.facts->poles->value) == -2 && number_of(r.facts->zeros->value) == 0);
    release(r);
}

/* The doubly terminated ladder has the elements 2·sin((2k - 1)π/2n). They are rounded to doubles,
 * which moves the poles a little. */
TEST(a_tenth_order_butterworth_filter_has_its_poles_on_a_circle)
{
    char netlist[1000] = "t\nV1 in 0 1\nRS in n0 1\nRL n5 0 1\n";
    for (int k = 0; k < 10; k++)
        snprintf(netlist + strlen(netlist), sizeof netlist - strlen(netlist),
                 "%c%d n%d %s%d %.17g\n", "CL"[k % 2], k, k / 2, k % 2 ? "n" : "",
                 k % 2 ? k / 2 + 1 : 0, 2 * sin((2 * k + 1) * M_PI / 20));
    const result r = transfer_of(netlist, "v(n5)");
    assert_true(r.facts->pole_count == 10 && r.facts->zero_count == 0 && r.facts->dc_gain == 0.5);
    for (int k = 0; k < 10; k++) {
        const double complex pole = I * cexpl(I * (2 * k + 1) * M_PI / 20);
        double least = INFINITY;
        for (int found = 0; found < 10; found++)
            least = fmin(least, cabs(number_of(r.facts->poles[found].value) - pole));
        assert_near(least, 0, 1e-12);
    }
    release(r);
}

TEST(evaluation_is_correctly_rounded)
{
    cotree_complex value;
    result r = transfer_of("t\nI1 0 a 1\nL1 a b 0.5\nR1 b 0 0.1\n", "v(a)");
    assert_ok(cotree_transfer_evaluate(r.transfer, 1, &value));
    assert_true(value.re == 0.1 && value.im == M_PI);
    assert_status(cotree_transfer_evaluate(r.transfer, -1, &value), COTREE_BAD_INPUT);
    release(r);
    r = transfer_of("t\nI1 0 a 1\nC1 a 0 0.5\n", "v(a)");
    assert_ok(cotree_transfer_evaluate(r.transfer, 1, &value));
    assert_true(value.re == 0 && value.im == -M_1_PI);
    assert_status(cotree_transfer_evaluate(r.transfer, 0, &value), COTREE_SINGULAR);
    release(r);
}

/* Returns whether the circuit is regular. The sweep's error goes by the largest of a kind. */
static bool hold_against_sweep(const cotree_circuit *circuit, const char *const *probes,
                               const double hertz[3])
{
    cotree_options options = COTREE_OPTIONS;
    options.probes = probes;
    const cotree_sweep_options points = {sizeof points, hertz, 3, false, 0};
    cotree_sweep *sweep;
    cotree_complex exact[3];
    if (cotree_sweep_new(circuit, &options, &points, &sweep) == COTREE_SINGULAR) {
        assert_status(cotree_transfer_response(circuit, NULL, "v(0)", hertz, 3, exact, NULL),
                      COTREE_SINGULAR);
        return false;
    }
    const cotree_sweep_facts *facts = cotree_sweep_describe(sweep);
    for (int32_t p = 0; p < facts->probe_count; p++) {
        assert_ok(cotree_transfer_response(circuit, NULL, facts->probes[p], hertz, 3, exact, NULL));
        for (int k = 0; k < 3; k++) {
            double largest = 1e-6;
            for (int32_t other = 0; other < facts->probe_count; other++)
                largest = fmax(largest, cabs(number_of(facts->values[3 * other + k])));
            assert_near(number_of(facts->values[3 * p + k]), number_of(exact[k]), 1e-10 * largest);
        }
    }
    cotree_sweep_free(sweep);
    return true;
}

TEST(the_exact_response_is_the_numeric_sweep)
{
    int regular = 0;
    for (uint64_t seed = 0; seed < 45; seed++) {
        char *netlist = random_netlist(seed, WITH_EVERYTHING | (seed % 3 ? WITH_EXTENSIONS : 0) |
                                                 (seed % 3 == 2 ? UNGUARDED : 0));
        cotree_circuit *circuit = netlist_circuit(netlist);
        regular += hold_against_sweep(circuit, (const char *[]){seed % 2 ? "v(*)" : "i(*)", NULL},
                                      (const double[]){50, 1e3, 2e4});
        cotree_circuit_free(circuit);
        free(netlist);
    }
    assert_true(regular >= 25);
    cotree_circuit *ladder = generated("rlc-ladder", 50, 1);
    assert_true(hold_against_sweep(ladder, (const char *[]){"v(out)", NULL},
                                   (const double[]){1e3, 1e5, 1e6}));
    cotree_circuit_free(ladder);
}

TEST(refusals_say_why)
{
    static const struct {
        const char *netlist, *input;
        cotree_status status;
        const char *cause;
    } cases[] = {{"t\nV1 a 0 1\nR1 a 0 {1+j}\n", "V1", COTREE_BAD_INPUT, "R1 has a complex value"},
                 {"t\nV1 a 0 1\nV2 a 0 1\n", "V1", COTREE_SINGULAR, "no unique solution"},
                 {"t\nV1 a 0 1\nR1 a 0 1\n", "R1", COTREE_BAD_INPUT, "R1 is not"},
                 {"t\nV1 a 0 1\nR1 a 0 1\n", "V9", COTREE_BAD_INPUT, "no source 'V9'"},
                 {"t\nV1 a 0 1\nI1 a 0 1\n", NULL, COTREE_BAD_INPUT, "the input: V1, I1"},
                 {"t\nR1 a 0 1\n", NULL, COTREE_BAD_INPUT, "no independent source"},
                 {"t\nV1 b 0 1\n", NULL, COTREE_BAD_INPUT, "no node 'a'"}};
    for (int k = 0; k < COUNT(cases); k++) {
        cotree_circuit *circuit = netlist_circuit(cases[k].netlist);
        cotree_transfer *transfer;
        assert_status(cotree_transfer_new(circuit, NULL, cases[k].input, "v(a)", NULL, &transfer),
                      cases[k].status);
        assert_null(transfer);
        assert_contains(cotree_last_error(), cases[k].cause);
        cotree_circuit_free(circuit);
    }
}

static cotree_status transfer_and_respond(void *circuit)
{
    cotree_transfer *transfer;
    cotree_complex value;
    const cotree_status status = cotree_transfer_new(circuit, NULL, "V1", "v(c)", "L1", &transfer);
    cotree_transfer_free(transfer);
    return status != COTREE_OK
               ? status
               : cotree_transfer_response(circuit, NULL, "i(G1)", &(double){1}, 1, &value, NULL);
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit =
        netlist_circuit("t\nV1 a 0 AC 1 30\nR1 a b 1\nL1 b 0 1m\nL2 c 0 2m\nK1 L1 L2 0.5\n"
                        "G1 c 0 c 0 5 order=-1\nI1 0 c AC 1\n");
    assert_survives_each_allocation_failure(transfer_and_respond, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

TEST(a_row_of_a_branch_table_is_an_input)
{
    static const char table[] = "name,from,to,R,e\ncell,1,0,2,10\nload,1,0,3,\n";
    result r;
    assert_ok(cotree_circuit_parse(table, strlen(table), "t.csv", NULL, &r.circuit));
    assert_ok(cotree_transfer_new(r.circuit, NULL, "cell", "v(1)", NULL, &r.transfer));
    r.facts = cotree_transfer_describe(r.transfer);
    assert_string_equal(r.facts->input, "cell#e");
    assert_near(r.facts->dc_gain, 0.6, 1e-15);
    assert_int_equal(r.facts->note_count, 1);
    assert_contains(r.facts->notes[0], "which is -e");
    release(r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms),
        cmocka_unit_test(perfect_coupling_stays_perfect_when_the_mutual_inductance_is_irrational),
        cmocka_unit_test(roots_come_with_their_multiplicity),
        cmocka_unit_test(a_tenth_order_butterworth_filter_has_its_poles_on_a_circle),
        cmocka_unit_test(evaluation_is_correctly_rounded),
        cmocka_unit_test(the_exact_response_is_the_numeric_sweep),
        cmocka_unit_test(refusals_say_why),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(a_row_of_a_branch_table_is_an_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
