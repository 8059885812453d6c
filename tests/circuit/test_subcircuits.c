#include "tests/circuit/reading.h"

#define ONE_AMPERE "I1 0 a DC 1 AC 1\n"
#define LOAD ".subckt load p params: r=2\nR1 p 0 {r}\n.ends\n"

TEST(subcircuits_nest_and_take_parameters)
{
    static const answer_case cases[] = {
        {ONE_AMPERE "X1 a load\n" LOAD, "v(a)", 2, 0},
        {ONE_AMPERE "X1 (a) LOAD PARAMS: r = {r*3}\n.param r=5\n" LOAD, "v(a)", 15, 0},
        {ONE_AMPERE "X1 a load r=8 m=4\n" LOAD, "v(a)", 2, 0},
        {ONE_AMPERE "X1 a s x=1 y={x+1}\n.subckt s p x=0 y=0\nR1 p 0 {y}\n.ends\n", "v(a)", 2, 0},
        {ONE_AMPERE "X1 a s x=4\n.subckt s p x=1 y={2*x}\nR1 p 0 {y}\n.ends\n", "v(a)", 8, 0},
        {ONE_AMPERE "X1 a s m=3\n.subckt s p m=1\nR1 p 0 {m}\n.ends\n", "v(a)", 3, 0},
        /* an inner instance sees the parameters of the one round it */
        {ONE_AMPERE "X1 a outer\n.param x=1\n.subckt outer p x=5\nX1 p inner\n.ends\n"
                    ".subckt inner p\nR1 p 0 {x}\n.ends\n",
         "i(X1.X1.R1)", 1, 0},
        {ONE_AMPERE "X1 a outer\n" LOAD ".subckt outer p\nR1 p n 1\nX1 n load\n"
                    ".subckt load p\nR1 p 0 7\n.ends\n.ends\n",
         "v(X1.n)", 7, 0},
        {ONE_AMPERE "X1 s\n.global a\n.subckt s\nR1 a gnd 3\n.ends\n", "v(a)", 3, 0},
        /* two copies each carry half an ampere, and sense only that */
        {ONE_AMPERE "X1 a b s m=2\n.subckt s p q\nV1 p 0 0\nH1 q 0 V1 6\n.ends\n", "v(b)", 3, 0},
        {ONE_AMPERE "X1 a b s m=2\nR1 b 0 1\n.subckt s p q\nV1 p 0 0\nF1 0 q V1 6\n.ends\n", "v(b)",
         6, 0}};
    assert_answers(cases, COUNT(cases));
}

#define CHOICE                                                                                     \
    ".subckt s p k=0\n.if (k == 1)\n.param r=10\n.elseif (k > 1)\n.if (k = 2)\n.param r=20\n"      \
    ".else\n.param r=30\n.endif\n.else\nQ1 a b c d\n.endif\nR1 p 0 {r}\n.ends\n"

TEST(conditions_are_decided_in_each_instance)
{
    static const answer_case cases[] = {
        {ONE_AMPERE "X1 a s k=1\n" CHOICE, "v(a)", 10, 0},
        {ONE_AMPERE "X1 a s k=2\nX2 a s k=3\n" CHOICE, "v(a)", 12, 0},
        {ONE_AMPERE ".param x=1\n.if (x==1)\n.param x=2\n.endif\nR1 a 0 {x}\n", "v(a)", 2, 0},
        {ONE_AMPERE "X1 a s\n.if (0)\n.subckt s p\nR1 p 0 1\n.ends\n.else\n.subckt s p\nR1 p 0 2\n"
                    ".ends\n.endif\n",
         "v(a)", 2, 0}};
    assert_answers(cases, COUNT(cases));
}

/* A generator of 1 V behind 1 Ω, which is also 1 A beside 1 Ω, and a load of 3 Ω. */
#define BENCH(model) "V1 g 0 DC 1 AC 1\nRi g a 1\nRs b 0 3\nX1 a 0 b 0 " model "\n"
#define STAGE " gain=10 rin=4 rout=2"

TEST(the_built_in_models_match_their_closed_forms)
{
    static const answer_case cases[] = {
        {BENCH("voltage_amplifier" STAGE), "v(b)", 10 * 4. / 5 * 3 / 5, 0},
        {BENCH("current_amplifier" STAGE), "i(Rs)", 10 * 1. / 5 * 2 / 5, 0},
        {BENCH("transresistance_amplifier" STAGE), "v(b)", 10 * 1. / 5 * 3 / 5, 0},
        {BENCH("transconductance_amplifier" STAGE), "i(Rs)", 10 * 4. / 5 * 2 / 5, 0},
        {BENCH("voltage_amplifier gain=10"), "v(b)", 10, 0},
        /* z21·Rs / ((z11 + Ri)(z22 + Rs) - z12·z21), and the same two-port by Y and H */
        {BENCH("twoport_z z11=4 z12=1 z21=2 z22=3"), "v(b)", 6. / 28, 0},
        {BENCH("twoport_y y11=0.3 y12=-0.1 y21=-0.2 y22=0.4"), "v(b)", 6. / 28, 0},
        {BENCH("twoport_h h11={10/3} h12={1/3} h21={-2/3} h22={1/3}"), "v(b)", 6. / 28, 0},
        {BENCH("twoport_z z21={2*j}"), "v(b)", 2 * I, 1},
        {BENCH("ideal_transformer n=2"), "i(Ri)", 1. / 13, 0},
        {BENCH("ideal_transformer n=2"), "v(b)", 6. / 13, 0},
        {BENCH("gyrator r=6"), "i(Ri)", 1. / 13, 0},
        {BENCH("gyrator r=6"), "v(b)", 6. / 13, 0},
        {"V1 a 0 1\nR1 n 0 1\nR2 n b 4\nX1 a n b ideal_opamp\n", "v(b)", 5, 0},
        {ONE_AMPERE "R1 a 0 2\nR2 b 0 2\nX1 a b switch\n", "v(a)", 2, 0},
        {ONE_AMPERE "R1 a 0 2\nR2 b 0 2\nX1 a b switch state=1\n", "v(a)", 1, 0},
        {ONE_AMPERE "X1 a gyrator\n.subckt gyrator p\nR1 p 0 9\n.ends\n", "v(a)", 9, 0}};
    assert_answers(cases, COUNT(cases));
}

TEST(faults_of_structure_are_named)
{
    static const message_case cases[] = {
        {"X1 a laod\n" LOAD, "t.cir:2: the subcircuit laod is not defined; did you mean load?"},
        {"X1 a b load\n" LOAD, "X1 has 2 nodes, but the subcircuit load has 1"},
        {"X1 a load\nx1 b load\n" LOAD, "the name x1 is already used at t.cir:2"},
        {"X1 a part\n.lib absent.lib\n", "the library absent.lib was not found"},
        {"R1 a 0 1\n.include absent.cir\n", "the included file absent.cir was not found"},
        {"X1 a b switch stat=1\n", "has no parameter stat; did you mean state?"},
        {"X1 a 0 b 0 gyrator r=0\n", "t.cir:2: '{1/r}' divides by zero"},
        {"X1 p\n.subckt p\nX1 q\n.ends\n.subckt q\nX1 p\n.ends\n",
         "p contains itself, by way of q"},
        {".subckt s a\nR1 a 0 1\n", "t.cir:2: this .subckt has no .ends"},
        {"R1 a 0 1\n.else\n", ".else follows no .if"},
        {LOAD, "holds only subcircuits (load); choose one with --subckt NAME"}};
    assert_refusals(NULL, cases, COUNT(cases));
    cotree_circuit *circuit = cards_circuit("X1 a load res=1\n" LOAD);
    assert_true(has_message(circuit, "t.cir:2: warning: load has no parameter res"));
    cotree_circuit_free(circuit);
}

static cotree_status parse_with(const char *subcircuit, const char *given, cotree_circuit **circuit)
{
    static const char text[] = "t\n.param gain=2 r={gain}\nR1 a 0 {r}\n.subckt s p x=1\n"
                               "R1 p 0 {x*gain}\n.ends\n";
    const char *const parameters[] = {given, NULL};
    const cotree_read_options options = {sizeof options, COTREE_SPICE, subcircuit, parameters};
    return cotree_circuit_parse(text, strlen(text), "t.cir", &options, circuit);
}

TEST(options_override_a_parameter_or_choose_a_subcircuit)
{
    static const struct {
        const char *subcircuit, *given;
        double expected;
    } cases[] = {
        {NULL, "GAIN=1k", 1000}, {NULL, "r=3*gain", 6}, {"s", "x=5", 10}, {"s", "gain=7", 7}};
    cotree_circuit *circuit;
    for (int k = 0; k < COUNT(cases); k++) {
        assert_ok(parse_with(cases[k].subcircuit, cases[k].given, &circuit));
        assert_int_equal(circuit->facts.elements, 1);
        assert_near(named(circuit, "R1")->value, cases[k].expected, 0);
        cotree_circuit_free(circuit);
    }
    assert_status(parse_with(NULL, "gian=1", &circuit), COTREE_BAD_INPUT);
    assert_contains(cotree_last_error(), "no parameter gian to override; did you mean gain?");
    assert_status(parse_with(NULL, "gain", &circuit), COTREE_BAD_INPUT);
    assert_status(parse_with("other", NULL, &circuit), COTREE_BAD_INPUT);
}

/* `head`, then `line` for each k below `count` with %1$d as k and %2$d as k + 1, then `tail`. */
static cotree_status parse_repeated(const char *head, const char *line, int count, const char *tail,
                                    cotree_circuit **circuit)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    require(stream, "no stream");
    fputs(head, stream);
    for (int k = 0; k < count; k++)
        fprintf(stream, line, k, k + 1);
    fputs(tail, stream);
    fclose(stream);
    const cotree_status status = cotree_circuit_parse(text, length, "t.cir", NULL, circuit);
    free(text);
    return status;
}

TEST(long_chains_are_read_and_explosions_are_not)
{
    cotree_circuit *c;
    assert_ok(parse_repeated("t\nR1 a 0 {p0}\n", ".param p%1$d={p%2$d+1}\n", 100000,
                             ".param p100000=0\n", &c));
    assert_near(named(c, "R1")->value, 100000, 0);
    cotree_circuit_free(c);
    assert_ok(parse_repeated("t\n", ".subckt s%1$d p\nR1 p 0 %2$d\n.ends\nX%1$d a s%1$d\n", 100000,
                             "", &c));
    assert_near(named(c, "X99999.R1")->value, 100000, 0);
    cotree_circuit_free(c);
    /* Only one branch of each .if counts. */
    assert_ok(parse_repeated("t\nX1 s0\n",
                             ".subckt s%1$d\n.if (1)\nX1 s%2$d\n.else\nX2 s%2$d\n.endif\n.ends\n",
                             40, ".subckt s40\nR1 a 0 1\n.ends\n", &c));
    cotree_circuit_free(c);
    static const struct {
        const char *head, *line;
        int count;
        const char *tail, *message;
    } too_large[] = {
        {"t\nX1 s0\n", ".subckt s%1$d\nX1 s%2$d\nX2 s%2$d\n.ends\n", 40,
         ".subckt s40\nR1 a 0 1\n.ends\n", "limit of 100000000"},
        {"t\nX1 s0\n", ".subckt s%1$d\n.if (1)\nX1 s%2$d\nX2 s%2$d\n.endif\n.ends\n", 40,
         ".subckt s40\n.ends\n", "instances"},
        {"t\nX1 s0\n", ".subckt s%1$d\nX1 s%2$d\n.ends\n", 5000, "", "nested more than 1000"},
        {"t\nR1 a 0 {f0(1)}\n", ".func f%1$d(x) {f%2$d(x)+f%2$d(x)}\n", 40, ".func f40(x) {x}\n",
         "bytes of functions"},
        {"t\nR1 a 0 {", "(", 100000, "", "expression is nested"},
        {"t\n", ".if (1)\n", 1000, "", "nested more than 200"}};
    for (int k = 0; k < COUNT(too_large); k++) {
        assert_status(parse_repeated(too_large[k].head, too_large[k].line, too_large[k].count,
                                     too_large[k].tail, &c),
                      COTREE_TOO_LARGE);
        assert_contains(cotree_last_error(), too_large[k].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(subcircuits_nest_and_take_parameters),
        cmocka_unit_test(conditions_are_decided_in_each_instance),
        cmocka_unit_test(the_built_in_models_match_their_closed_forms),
        cmocka_unit_test(faults_of_structure_are_named),
        cmocka_unit_test(options_override_a_parameter_or_choose_a_subcircuit),
        cmocka_unit_test(long_chains_are_read_and_explosions_are_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
