#include "tests/harness/harness.h"

typedef struct {
    char *bytes;
    size_t length;
} text;

static bool to_stream(void *stream, const char *bytes, size_t length)
{
    return fwrite(bytes, 1, length, stream) == length;
}

static text generated(const char *family, int32_t size, uint64_t seed, double spread)
{
    text netlist;
    FILE *stream = open_memstream(&netlist.bytes, &netlist.length);
    require(stream, "no stream");
    assert_ok(cotree_generate(family, size, seed, spread, to_stream, stream));
    fclose(stream);
    return netlist;
}

static int cards_of(text netlist, char letter)
{
    int count = 0;
    for (size_t k = 1; k < netlist.length; k++)
        count += netlist.bytes[k - 1] == '\n' && netlist.bytes[k] == letter;
    return count;
}

TEST(without_spread_the_values_are_nominal)
{
    const text netlist = generated("ladder", 2, 7, 0);
    assert_string_equal(netlist.bytes, "* cotree generate ladder --size 2 --seed 7 --spread 0\n"
                                       "V1 in 0 DC 1 AC 1\n"
                                       "R1 in n1 100\nR2 n1 0 1k\n"
                                       "R3 n1 out 100\nR4 out 0 1k\n"
                                       ".op\n.end\n");
    free(netlist.bytes);
}

/* SplitMix64 from seed 0 starts e220a8397b1dcdaf, 6e789e6aa1b965f4. Modulo the 97 steps of one
 * decade, less 48, those move the values by 1 steps and by -30. */
TEST(the_bytes_follow_from_the_seed_alone)
{
    const text netlist = generated("ladder", 1, 0, 1), other = generated("ladder", 1, 1, 1);
    assert_contains(netlist.bytes, "R1 in out 102\nR2 out 0 487\n");
    assert_string_not_equal(strchr(netlist.bytes, '\n'), strchr(other.bytes, '\n'));
    free(netlist.bytes);
    free(other.bytes);
}

TEST(values_are_of_the_e96_series_and_fill_the_spread)
{
    const text netlist = generated("grid", 60, 1, 40);
    double least = INFINITY, most = 0;
    for (char *card = strstr(netlist.bytes, "\nR"); card; card = strstr(card + 1, "\nR")) {
        char written[32];
        double value;
        assert_int_equal(sscanf(card, "%*s %*s %*s %31s", written), 1);
        assert_ok(cotree_number_read(written, &value));
        const double step = round(96 * log10(value)), decade = floor(step / 96);
        assert_near(value / pow(10, decade - 2), round(pow(10, step / 96 - decade + 2)), 1e-9);
        least = fmin(least, value);
        most = fmax(most, value);
    }
    assert_near(log10(least), 3 - 20 + 0.05, 0.0501);
    assert_near(log10(most), 3 + 20 - 0.05, 0.0501);
    free(netlist.bytes);
}

TEST(each_family_has_the_size_that_it_states)
{
    enum {
        N = 9
    };
    static const struct {
        const char *family;
        char letter;
        int cards;
    } cases[] = {
        {"ladder", 'R', 2 * N},
        {"rlc-ladder", 'L', N},
        {"grid", 'R', 2 * N * (N - 1) + 2},
        {"rlc-grid", 'L', N * (N - 1)},
        {"rlc-grid", 'C', N * N},
        {"grid3d", 'R', 3 * N * N * (N - 1) + 2},
        {"power-grid", 'I', N * N},
        {"power-grid", 'V', 3 * 3 + 1},
        {"tree", 'R', N + (N + 1) / 2},
        {"complete", 'R', N * (N - 1) / 2 + 2},
        {"clusters", 'R', 15 * N + 8 * (N - 1) + 2},
        {"bus", 'K', 8 * (N - 1) + 8 * (N - 2)},
        {"filters", 'E', N},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        const text netlist = generated(cases[k].family, N, 1, 1);
        assert_int_equal(cards_of(netlist, cases[k].letter), cases[k].cards);
        free(netlist.bytes);
    }
}

TEST(ten_random_nodes_bring_every_kind_of_element)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        const text netlist = generated("random", 10, seed, 1);
        for (const char *letter = "RLCKVIEFGH"; *letter; letter++)
            require(cards_of(netlist, *letter) > 0, "no %c card in\n%s", *letter, netlist.bytes);
        free(netlist.bytes);
    }
}

TEST(every_family_is_read_back_without_a_warning)
{
    for (int32_t k = 0; cotree_family(k); k++)
        for (int32_t size = 1; size <= 18; size += size) {
            const text netlist = generated(cotree_family(k)->name, size, 3, size == 4 ? 100 : 2);
            assert_contains(netlist.bytes, " in ");
            assert_contains(netlist.bytes, " out ");
            cotree_circuit *circuit;
            assert_ok(cotree_circuit_parse(netlist.bytes, netlist.length, "x.cir", NULL, &circuit));
            const cotree_circuit_facts *facts = cotree_circuit_describe(circuit);
            require(facts->message_count == 0, "%s", facts->messages[0]);
            assert_int_not_equal(facts->has_operating_point, facts->frequency_count > 0);
            cotree_circuit_free(circuit);
            free(netlist.bytes);
        }
}

static bool refuse(void *calls, const char *bytes, size_t length)
{
    (void)bytes, (void)length;
    ++*(int *)calls;
    return false;
}

TEST(a_huge_circuit_stops_when_the_writer_does)
{
    for (int32_t k = 0; cotree_family(k); k++) {
        int calls = 0;
        assert_status(cotree_generate(cotree_family(k)->name, 100000, 1, 1, refuse, &calls),
                      COTREE_WRITE_FAILED);
        assert_int_equal(calls, 1);
    }
}

TEST(a_bad_request_writes_nothing)
{
    int calls = 0;
    assert_status(cotree_generate("mesh", 3, 1, 1, refuse, &calls), COTREE_BAD_INPUT);
    assert_contains(cotree_last_error(), "'mesh'; the families are ladder, rlc-ladder, grid");
    assert_status(cotree_generate(NULL, 3, 1, 1, refuse, &calls), COTREE_BAD_INPUT);
    assert_status(cotree_generate("grid", 0, 1, 1, refuse, &calls), COTREE_BAD_INPUT);
    assert_status(cotree_generate("grid", 3, 1, -1, refuse, &calls), COTREE_BAD_INPUT);
    assert_status(cotree_generate("grid", 3, 1, NAN, refuse, &calls), COTREE_BAD_INPUT);
    assert_status(cotree_generate("grid", 3, 1, 1, NULL, NULL), COTREE_BAD_INPUT);
    assert_status(cotree_generate("grid3d", INT32_MAX, 1, 1, refuse, &calls), COTREE_TOO_LARGE);
    assert_int_equal(calls, 0);
    assert_null(cotree_family(-1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_spread_the_values_are_nominal),
        cmocka_unit_test(the_bytes_follow_from_the_seed_alone),
        cmocka_unit_test(values_are_of_the_e96_series_and_fill_the_spread),
        cmocka_unit_test(each_family_has_the_size_that_it_states),
        cmocka_unit_test(ten_random_nodes_bring_every_kind_of_element),
        cmocka_unit_test(every_family_is_read_back_without_a_warning),
        cmocka_unit_test(a_huge_circuit_stops_when_the_writer_does),
        cmocka_unit_test(a_bad_request_writes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
