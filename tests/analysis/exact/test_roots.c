#include "analysis/exact/roots.h"
#include "tests/harness/harness.h"

/* f ← f·(a·s² + b·s + c), each given in decimal. */
static void times(fmpz_poly_t f, const char *a, const char *b, const char *c)
{
    char text[400];
    const bool linear = strcmp(a, "0") == 0;
    snprintf(text, sizeof text, "%d  %s %s %s", linear ? 2 : 3, c, b, linear ? "" : a);
    fmpz_poly_t by;
    fmpz_poly_init(by);
    assert_int_equal(fmpz_poly_set_str(by, text), 0);
    fmpz_poly_mul(f, f, by);
    fmpz_poly_clear(by);
}

static void start(fmpz_poly_t f)
{
    fmpz_poly_init(f);
    fmpz_poly_one(f);
}

static cotree_root *roots_of(fmpz_poly_t f, int32_t expected)
{
    cotree_root *roots;
    int32_t count;
    assert_ok(roots_certify(f, &roots, &count));
    assert_int_equal(count, expected);
    fmpz_poly_clear(f);
    return roots;
}

TEST(wilkinsons_polynomial_gives_its_integers)
{
    fmpz_poly_t f;
    start(f);
    for (int k = 1; k <= 80; k++) {
        char root[16];
        snprintf(root, sizeof root, "%d", k);
        times(f, "0", "1", root);
    }
    cotree_root *roots = roots_of(f, 80);
    for (int k = 0; k < 80; k++)
        assert_true(roots[k].value.re == -(k + 1) && roots[k].value.im == 0);
    free(roots);
}

TEST(a_root_on_an_axis_is_told_from_one_beside_it)
{
    static const char *const huge = "1000000000000000000000000000000000000000000000000000000000000";
    fmpz_poly_t f;
    start(f);
    times(f, "1", "0", "4");
    times(f, "1", "0", "4");
    times(f, huge, "-2", huge); /* 10^-60 ± j */
    times(f, "1", "0", "-9");
    cotree_root *roots = roots_of(f, 6);
    assert_true(roots[0].value.re == 1e-60 && roots[0].value.im == 1 && roots[1].value.im == -1);
    assert_true(roots[2].value.re == 0 && roots[2].value.im == 2 && roots[2].multiplicity == 2);
    assert_true(roots[4].value.re == 3 && roots[5].value.re == -3 && roots[5].value.im == 0);
    free(roots);
}

/* (10^30·(s + 1))² ± 1 */
TEST(roots_closer_than_a_long_double_resolves_are_parted)
{
    static const char *const last[] = {
        "1000000000000000000000000000000000000000000000000000000000001",
        "999999999999999999999999999999999999999999999999999999999999"};
    for (int real = 0; real < 2; real++) {
        fmpz_poly_t f;
        start(f);
        times(f, "1000000000000000000000000000000000000000000000000000000000000",
              "2000000000000000000000000000000000000000000000000000000000000", last[real]);
        cotree_root *roots = roots_of(f, 2);
        assert_true(roots[0].value.re == -1 && roots[0].value.im == (real ? 0 : 1e-30));
        assert_true(roots[0].multiplicity == 1 && roots[1].value.re == -1);
        free(roots);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wilkinsons_polynomial_gives_its_integers),
        cmocka_unit_test(a_root_on_an_axis_is_told_from_one_beside_it),
        cmocka_unit_test(roots_closer_than_a_long_double_resolves_are_parted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
