#include "circuit/circuit.h"
#include "tests/analysis/exact/generated.h"

enum {
    NETLIST_SIZE = 4000
};

static void add_element(char *netlist, int k, int from, int to)
{
    snprintf(netlist + strlen(netlist), NETLIST_SIZE - strlen(netlist), "%c%d %d %d %d\n",
             "RLC"[k % 3], k, from, to, k + 1);
}

static cotree_circuit *ladder(int elements)
{
    char netlist[NETLIST_SIZE] = "t\nV1 1 0 1\n";
    for (int k = 0; k < elements; k++)
        add_element(netlist, k, (k + 3) / 2, k % 2 ? 0 : k / 2 + 2);
    return netlist_circuit(netlist);
}

static void assert_term_counts(cotree_circuit *circuit, const char *probe, int32_t above,
                               int32_t below)
{
    cotree_transfer *transfer;
    assert_ok(cotree_transfer_new(circuit, NULL, NULL, probe, "all", &transfer));
    const cotree_ratio h = cotree_transfer_describe(transfer)->function;
    assert_int_equal(h.numerator.term_count, above);
    assert_int_equal(h.denominator.term_count, below);
    for (int32_t k = 0; k < below; k++)
        assert_string_equal(h.denominator.terms[k].coefficient, "1");
    cotree_transfer_free(transfer);
    cotree_circuit_free(circuit);
}

/* Fibonacci's numbers for a ladder, and Cayley's n^(n-2) for a complete graph. */
TEST(a_denominator_has_a_term_for_each_spanning_tree)
{
    assert_term_counts(ladder(14), "v(8)", 1, 610);
    assert_term_counts(ladder(20), "i(V1)", 6765, 10946);
    char netlist[NETLIST_SIZE] = "t\nI1 0 1 1\n";
    for (int a = 0, k = 0; a < 6; a++)
        for (int b = 0; b < a; b++)
            add_element(netlist, k++, a, b);
    assert_term_counts(netlist_circuit(netlist), "v(1)", 2 * 216, 1296);
}

static double symbol_value(const cotree_circuit *circuit, const char *name)
{
    const int32_t found = names_find(&circuit->element_names, name, strlen(name));
    if (found != NONE)
        return creal(circuit->elements[found].value);
    const coupling *pair =
        &circuit->couplings[names_find(&circuit->coupling_names, name + 2, strlen(name + 2))];
    return pair->k * sqrt(creal(circuit->elements[pair->first].value) *
                          creal(circuit->elements[pair->second].value));
}

/* Also the sum of the terms' magnitudes, which the rounding error goes by. */
static long double complex substituted(const cotree_circuit *circuit,
                                       const cotree_transfer_facts *facts, cotree_polynomial p,
                                       long double *size)
{
    long double complex sum = 0;
    *size = 0;
    for (int32_t t = 0; t < p.term_count; t++) {
        long double complex product =
            strtold(p.terms[t].coefficient, NULL) * cpowl(2000 * M_PI * I, p.terms[t].power);
        for (int32_t k = 0; k < facts->symbol_count; k++)
            for (int times = 0; times < p.terms[t].exponents[k]; times++)
                product *= symbol_value(circuit, facts->symbols[k]);
        sum += product;
        *size += cabsl(product);
    }
    return sum;
}

static void assert_substitution_gives_the_number(const cotree_circuit *circuit, const char *probe,
                                                 int wanted)
{
    char symbols[NETLIST_SIZE] = "";
    const char *input = NULL;
    for (int32_t k = circuit->facts.elements; k-- > 0;) {
        const element *e = &circuit->elements[k];
        const char *name = circuit->element_names.text[k];
        if (e->kind == COTREE_VOLTAGE_SOURCE || e->kind == COTREE_CURRENT_SOURCE)
            input = name;
        else if (isfinite(creal(e->value)) && wanted-- > 0)
            snprintf(symbols + strlen(symbols), sizeof symbols - strlen(symbols), "%s,", name);
    }
    cotree_transfer *transfer;
    cotree_complex want;
    assert_ok(cotree_transfer_new(circuit, NULL, input, probe, symbols, &transfer));
    const cotree_transfer_facts *facts = cotree_transfer_describe(transfer);
    assert_true(facts->symbol_count > 0);
    if (cotree_transfer_evaluate(transfer, 1000, &want) == COTREE_OK) {
        long double upper, lower;
        const long double complex above =
            substituted(circuit, facts, facts->function.numerator, &upper);
        const long double complex below =
            substituted(circuit, facts, facts->function.denominator, &lower);
        assert_true(cabsl(above - number_of(want) * below) <=
                    1e-13 * (upper + cabs(number_of(want)) * lower));
    } else {
        assert_contains(facts->notes[facts->note_count - 1], "no unique solution");
    }
    cotree_transfer_free(transfer);
}

/* Two symbols go by substitution, and twelve by minors. */
TEST(putting_the_values_in_gives_the_numeric_function)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        char *netlist = random_netlist(seed, WITH_EVERYTHING | (seed % 2 ? WITH_EXTENSIONS : 0));
        cotree_circuit *circuit = netlist_circuit(netlist);
        char current[64];
        snprintf(current, sizeof current, "i(%s)",
                 circuit->element_names.text[circuit->facts.elements - 1]);
        cotree_complex value;
        if (seed % 2 == 0 || cotree_transfer_response(circuit, NULL, "v(n1)", &(double){1}, 1,
                                                      &value, NULL) == COTREE_OK)
            for (int wanted = 2; wanted <= 12; wanted += 10)
                assert_substitution_gives_the_number(circuit, seed % 4 < 2 ? "v(n1)" : current,
                                                     wanted);
        cotree_circuit_free(circuit);
        free(netlist);
    }
}

TEST(the_advice_keeps_many_symbols)
{
    cotree_circuit *circuit = ladder(40);
    cotree_transfer *transfer;
    assert_status(cotree_transfer_new(circuit, NULL, NULL, "v(2)", "all", &transfer),
                  COTREE_TOO_LARGE);
    const char *advice = strchr(cotree_last_error(), '\n');
    require(advice && strtol(advice, NULL, 10) >= 14, "%s", cotree_last_error());
    cotree_circuit_free(circuit);
}

TEST(a_problem_past_the_bound_is_refused_with_advice_that_works)
{
    cotree_circuit *circuit = ladder(70);
    cotree_transfer *transfer;
    assert_status(cotree_transfer_new(circuit, NULL, NULL, "v(2)", "all", &transfer),
                  COTREE_TOO_LARGE);
    assert_contains(cotree_last_error(), "leave numeric");
    char advice[200];
    const char *list = strstr(cotree_last_error(), "such as ");
    require(list && sscanf(list, "such as %199[^;]", advice) == 1, "%s", cotree_last_error());
    assert_ok(cotree_transfer_new(circuit, NULL, NULL, "v(2)", advice, &transfer));
    cotree_transfer_free(transfer);
    assert_status(cotree_transfer_new(circuit, NULL, NULL, "v(2)", "R0,R1", &transfer),
                  COTREE_BAD_INPUT);
    assert_status(cotree_transfer_new(circuit, NULL, NULL, "v(2)", "V1", &transfer),
                  COTREE_BAD_INPUT);
    cotree_circuit_free(circuit);
}

static cotree_status expand_once(void *circuit)
{
    cotree_transfer *transfer;
    const cotree_status status = cotree_transfer_new(circuit, NULL, NULL, "v(7)", "all", &transfer);
    cotree_transfer_free(transfer);
    return status;
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit = ladder(12);
    assert_survives_each_allocation_failure(expand_once, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_denominator_has_a_term_for_each_spanning_tree),
        cmocka_unit_test(putting_the_values_in_gives_the_numeric_function),
        cmocka_unit_test(a_problem_past_the_bound_is_refused_with_advice_that_works),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(the_advice_keeps_many_symbols),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
