#include "tests/harness/shell.h"

static void assert_member(json_t *root, const char *path, const char *expected)
{
    char *text = json_dumps(json_at(root, path), JSON_COMPACT | JSON_ENCODE_ANY);
    assert_string_equal(text, expected);
    free(text);
}

static void assert_has_keys(json_t *object, json_t *model)
{
    for (void *at = json_object_iter(model); at; at = json_object_iter_next(model, at))
        require(json_object_get(object, json_object_iter_key(at)), "%s is missing",
                json_object_iter_key(at));
}

TEST(solve_exact_keeps_the_ordinary_fields_and_adds_rationals)
{
    scratch_write("d.cir", "t\nV1 a 0 1\nR1 a b 0.1\nR2 b 0 0.2\n");
    json_t *ordinary =
        json_deep_copy(json_output(shell_expect(0, "cotree solve d.cir --format json")));
    json_t *exact = json_output(shell_expect(0, "cotree solve d.cir --exact --tree R1,V1 --probe "
                                                "'v(a,b)' --probe 'i(R2)' --format json"));
    assert_has_keys(exact, ordinary);
    const char *const parts[] = {"nodes.0", "branches.0", "balance"};
    for (int k = 0; k < COUNT(parts); k++)
        assert_has_keys(json_at(exact, parts[k]), json_at(ordinary, parts[k]));
    json_decref(ordinary);
    assert_member(exact, "formulation", "\"hybrid\"");
    assert_member(exact, "nodes.0.voltage_exact", "[\"1/3\",\"0\"]");
    assert_member(exact, "branches.0.power_exact", "[\"20/9\",\"0\"]");
    assert_true(json_complex_at(exact, "nodes.0.voltage") == 1.0 / 3);
    assert_contains(shell_expect(0, "cotree solve d.cir --exact").out, "0.666667  V  2/3\n");
    shell_expect(2, "cotree solve d.cir --exact --solver klu");
}

TEST(transfer_writes_ascending_coefficients_and_repeats_roots)
{
    scratch_write("rc.cir",
                  "t\nV1 a 0 1\nC1 a b 1u\nR1 b 0 1k\nE1 c 0 b 0 -1\nC2 c d 1u\nR2 d 0 1k\n");
    json_t *root = json_output(
        shell_expect(0, "cotree transfer rc.cir --input v1 --probe 'v(d)' --format json"));
    assert_member(root, "numerator", "[\"0\",\"0\",\"-1\"]");
    assert_member(root, "denominator", "[\"1000000\",\"2000\",\"1\"]");
    assert_true(json_array_size(json_at(root, "poles")) == 2);
    assert_true(json_complex_at(root, "poles.1") == -1000 && json_complex_at(root, "zeros.1") == 0);
    assert_member(root, "distinct_poles.0.multiplicity", "2");
    assert_contains(shell_expect(0, "cotree transfer rc.cir --probe 'v(d)'").out,
                    "s^2 + 2000*s + 1e6\n");
}

TEST(symbolic_closed_forms)
{
    scratch_write("k.cir", "t\nV1 a 0 1\nL1 a 0 1\nL2 b 0 2\nK1 L1 L2 1\nR1 b 0 5\n");
    scratch_write("amp.cir", "t\nV1 a 0 1\nR1 a m 1\nR2 m out 9\nE1 out 0 0 m inf\n");
    scratch_write("z.cir", "t\nI1 0 a 1\nR1 a 0 {1+j}\n");
    static const struct {
        const char *words, *numerator, *denominator;
    } cases[] = {
        {"$EXAMPLES/sallen-key.cir --probe 'v(out)' --symbol all", "[\"1\"]",
         "[\"1\",\"R1*C2 + R2*C2\",\"R1*R2*C1*C2\"]"},
        {"k.cir --probe 'v(b)' --symbol all", "[\"R1*M_K1\"]", "[\"L1*R1\",\"L1*L2 - M_K1^2\"]"},
        {"amp.cir --probe 'v(out)' --symbol all", "[\"-R2\"]", "[\"R1\"]"},
        {"amp.cir --probe 'v(out)' --symbol e1 --symbol R2", "[\"-R2*E1\"]", "[\"R2 + E1 + 1\"]"},
        {"z.cir --probe 'v(a)' --symbol R1", "[\"R1\"]", "[\"1\"]"}};
    for (int k = 0; k < COUNT(cases); k++) {
        json_t *root =
            json_output(shell_expect(0, "cotree transfer %s --format json", cases[k].words));
        assert_member(root, "numerator", cases[k].numerator);
        assert_member(root, "denominator", cases[k].denominator);
    }
}

TEST(long_coefficients_are_rounded_in_text_alone)
{
    scratch_write("long.cir",
                  "t\nI1 0 a 1\nR1 a 0 1.23456789012345678901234567890123457k\nC1 a 0 2n\n");
    const shell_result rounded = shell_expect(0, "cotree transfer long.cir --probe 'v(a)'");
    assert_contains(rounded.out, "H(s) ≈");
    assert_contains(rounded.out, " 5e8\n");
    assert_contains(rounded.out, "s + 4.05e5\n");
    assert_contains(shell_expect(0, "cotree transfer long.cir --probe 'v(a)' --all").out,
                    "123456789012345678901234567890123457*s");
}

TEST(modes_names_what_raises_the_index)
{
    json_t *root =
        json_output(shell_expect(0, "cotree modes $EXAMPLES/supply-filter.cir --format json"));
    assert_member(root, "order", "2");
    assert_member(root, "index", "2");
    assert_member(root, "stable", "true");
    assert_member(root, "constraints",
                  "[{\"kind\":\"cv-loop\",\"elements\":[\"V1\",\"C1\"]},"
                  "{\"kind\":\"li-cutset\",\"elements\":[\"L1\",\"L2\"]},"
                  "{\"kind\":\"c-loop\",\"elements\":[\"C2\",\"C3\"]}]");
    assert_near(json_number_value(json_at(root, "modes.0.q")), 12 * sqrt(100.1e-6 / 1.22e-3),
                1e-14);
    assert_contains(shell_expect(0, "cotree modes $EXAMPLES/wien.cir").out,
                    "oscillates at 1.59155 kHz");
}

TEST(complex_values_are_refused_and_singular_circuits_diagnosed)
{
    scratch_write("complex.cir", "t\nV1 a 0 AC 1\nR1 a 0 {3+4*j}\n");
    scratch_write("loop.cir", "t\nVA a 0 1\nVB a 0 2\nC1 a 0 1\n");
    scratch_write("dc-loop.cir", "t\nV1 a 0 1\nL1 a 0 1\n");
    const char *const commands[] = {"transfer --input VA --probe 'v(a)'", "modes", "solve --exact"};
    for (int k = 0; k < COUNT(commands); k++) {
        const shell_result result = shell_expect(1, "cotree %s loop.cir 2>&1", commands[k]);
        assert_contains(result.out, "VB");
    }
    assert_contains(shell_expect(2, "cotree modes complex.cir").err,
                    "complex.cir:3: R1 has a complex");
    shell_expect(2, "cotree transfer complex.cir --probe 'v(a)'");
    shell_expect(0, "cotree transfer dc-loop.cir --probe 'i(L1)' && cotree modes dc-loop.cir");
    shell_expect(2, "cotree transfer dc-loop.cir");
    shell_expect(2, "cotree transfer dc-loop.cir --probe 'v(*)'");
}

TEST(what_is_too_large_is_refused)
{
    shell_expect(0, "cotree generate rlc-ladder --size 3000 -o large.cir");
    assert_contains(shell_expect(4, "cotree solve large.cir --exact").err, "too large");
    assert_contains(shell_expect(4, "cotree transfer large.cir --probe 'v(out)'").err, "too large");
    assert_contains(shell_expect(4, "cotree modes large.cir").err, "too large");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solve_exact_keeps_the_ordinary_fields_and_adds_rationals),
        cmocka_unit_test(transfer_writes_ascending_coefficients_and_repeats_roots),
        cmocka_unit_test(symbolic_closed_forms),
        cmocka_unit_test(long_coefficients_are_rounded_in_text_alone),
        cmocka_unit_test(modes_names_what_raises_the_index),
        cmocka_unit_test(complex_values_are_refused_and_singular_circuits_diagnosed),
        cmocka_unit_test(what_is_too_large_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
