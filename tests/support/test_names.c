#include "tests/harness/harness.h"

#include "support/names.h"

TEST(names_match_in_any_case_and_keep_their_spelling)
{
    name_table table = {0};
    int32_t first, second;
    assert_ok(names_intern(&table, "RÄload", strlen("RÄload"), &first));
    assert_ok(names_intern(&table, "räLOAD", strlen("räLOAD"), &second));
    assert_int_equal(first, second);
    assert_string_equal(table.text[first], "RÄload");
    assert_int_equal(names_find(&table, "RÄloa", strlen("RÄloa")), NONE);
    assert_int_equal(names_find(&table, "RÄloads", strlen("RÄloads")), NONE);
    assert_false(names_equal("a[", "a{", 2));
    names_free(&table);
}

TEST(names_of_every_length_match_in_any_case)
{
    name_table table = {0};
    for (int32_t length = 0, index; length <= 20; length++) {
        assert_ok(names_intern(&table, "abcdefghijklmnopqrst", (size_t)length, &index));
        assert_int_equal(index, length);
        assert_int_equal(names_find(&table, "ABCDEFGHIJKLMNOPQRST", (size_t)length), length);
    }
    names_free(&table);
}

static cotree_status add_many(void *context)
{
    (void)context;
    name_table table = {0};
    cotree_status status = COTREE_OK;
    char name[16];
    for (int32_t k = 0, index; k < 3000 && status == COTREE_OK; k++)
        status = names_intern(&table, name, (size_t)sprintf(name, "n%d", k), &index);
    for (int32_t k = 0; k < table.count; k++)
        assert_int_equal(names_find(&table, name, (size_t)sprintf(name, "N%d", k)), k);
    names_free(&table);
    return status;
}

TEST(names_keep_their_numbers_through_growth_and_failure)
{
    assert_survives_each_allocation_failure(add_many, NULL, COTREE_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_match_in_any_case_and_keep_their_spelling),
        cmocka_unit_test(names_of_every_length_match_in_any_case),
        cmocka_unit_test(names_keep_their_numbers_through_growth_and_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
