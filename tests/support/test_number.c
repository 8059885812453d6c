#include "tests/harness/harness.h"

#include "support/random.h"

TEST(numbers_are_written_as_their_shortest_decimal)
{
    char text[COTREE_NUMBER_SIZE];
    assert_string_equal(cotree_number_write(4700, text), "4700");
    assert_string_equal(cotree_number_write(-0.1, text), "-0.1");
    assert_string_equal(cotree_number_write(0.1 + 0.2, text), "0.30000000000000004");
    assert_string_equal(cotree_number_write(1.0 / 3, text), "0.3333333333333333");
    assert_string_equal(cotree_number_write(2.2e-9, text), "2.2e-09");
    assert_string_equal(cotree_number_write(5e-324, text), "5e-324");
}

/* Against the C library: the first of 15, 16 and 17 digits that reads back. */
TEST(the_integer_route_gives_what_printf_does)
{
    uint64_t seed = 1;
    for (int k = 0; k < 300000; k++) {
        const double digits = k % 3 == 0   ? random_unit(&seed)
                              : k % 3 == 1 ? random_below(&seed, 99999)
                                           : (double)(random_next(&seed) >> (11 + k % 40));
        const double value = k % 3 == 2 ? ldexp(digits, -random_below(&seed, 90))
                                        : digits / pow(10, random_below(&seed, 34) - 17);
        char want[COTREE_NUMBER_SIZE], got[COTREE_NUMBER_SIZE];
        for (int count = 15; count == 15 || strtod(want, NULL) != value; count++)
            snprintf(want, sizeof want, "%.*g", count, value);
        cotree_number_write(value, got);
        /* At a power of two a shorter decimal than the nearest one may read back. */
        int exponent;
        if (frexp(value, &exponent) == 0.5)
            assert_true(strtod(got, NULL) == value && strlen(got) <= strlen(want));
        else
            assert_string_equal(got, want);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_as_their_shortest_decimal),
        cmocka_unit_test(the_integer_route_gives_what_printf_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
