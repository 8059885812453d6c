/* The rounded gains of an equivalent circuit must not change a verdict or an exact answer. */
#include "tests/harness/shell.h"

TEST(a_perfect_transformer_keeps_its_one_mode)
{
    /* With 1 Ω at each winding, the time constant is the sum of the inductances. */
    scratch_write("k.cir", "t\nV1 a 0 AC 1\nR1 a p 1\nL1 p 0 3m\nL2 b 0 7m\nL3 c 0 5m\n"
                           "K1 L1 L2 1\nK2 L1 L3 1\nK3 L2 L3 1\nR2 b 0 1\nR3 c 0 1\n");
    json_t *root =
        json_output(shell_expect(0, "cotree modes k.cir --coupling series --format json"));
    assert_int_equal(json_integer_value(json_at(root, "order")), 1);
    assert_true(json_is_true(json_at(root, "stable")));
    assert_near(json_complex_at(root, "frequencies.0"), -1 / 15e-3, 1e-12);
    root = json_output(
        shell_expect(0, "cotree transfer k.cir --probe 'v(b)' --coupling series --format json"));
    assert_int_equal(json_array_size(json_at(root, "poles")), 1);
}

TEST(a_singular_circuit_stays_singular)
{
    scratch_write("s.cir", "t\nV1 a 0 AC 1\nL1 a 0 1\nL2 b 0 2\nK1 L1 L2 1\nV2 b 0 AC 1\n"
                           ".ac lin 2 1k 2k\n");
    static const char *const commands[] = {"check", "solve", "compare", "sweep", "modes"};
    for (size_t k = 0; k < sizeof commands / sizeof *commands; k++)
        assert_contains(shell_expect(1, "cotree %s s.cir --coupling series", commands[k]).out,
                        "singular for these values");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_perfect_transformer_keeps_its_one_mode),
        cmocka_unit_test(a_singular_circuit_stays_singular),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
