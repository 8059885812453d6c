/* The system in symbols, with the values put in, is the system in numbers. */
#include "circuit/circuit.h"
#include "tests/harness/circuits.h"

static const double hertz = 1000;

static double complex value_of(const cotree_circuit *circuit, cotree_equation_symbol symbol)
{
    if (!symbol.name)
        return 1;
    const name_table *names =
        symbol.letter == 'M' ? &circuit->coupling_names : &circuit->element_names;
    const int32_t index = names_find(names, symbol.name, strlen(symbol.name));
    require(index != NONE, "%s is not in the circuit", symbol.name);
    if (symbol.letter == 'M') {
        const coupling *c = &circuit->couplings[index];
        return c->k * csqrt(circuit->elements[c->first].value * circuit->elements[c->second].value);
    }
    assert_int_equal(symbol.letter, symbol.name[0]);
    const element *e = &circuit->elements[index];
    const double complex value = strchr("VI", symbol.letter) ? element_phasor(e) : e->value;
    return symbol.power > 0 ? value : 1 / value;
}

static void assert_terms_give_the_numbers(const cotree_circuit *circuit,
                                          cotree_equations *equations)
{
    const cotree_equations_facts *system = cotree_equations_describe(equations);
    const size_t width = (size_t)system->order + 1;
    double complex *left = calloc(width * width, sizeof *left);
    double *size = calloc(width * width, sizeof *size);
    require(left && size, "out of memory");
    for (int32_t j = 0; j < system->order; j++) {
        for (int32_t k = system->start[j]; k < system->start[j + 1]; k++)
            left[system->row[k] * width + j] = system->values[k].re + I * system->values[k].im;
        left[j * width + width - 1] = system->right_side[j].re + I * system->right_side[j].im;
    }
    const cotree_equation_term *terms;
    int64_t count;
    assert_ok(cotree_equations_terms(equations, &terms, &count));
    for (const cotree_equation_term *t = terms; t < terms + count; t++) {
        const double complex value = t->coefficient * cpow(2 * acos(-1) * hertz * I, t->s_power) *
                                     value_of(circuit, t->symbols[0]) *
                                     value_of(circuit, t->symbols[1]);
        left[t->row * width + t->column] -= value;
        size[t->row] = fmax(size[t->row], cabs(value));
    }
    for (size_t k = 0; k < width * width; k++)
        assert_near(left[k], 0, 1e-13 * size[k / width]);
    free(left);
    free(size);
}

TEST(every_formulation_gives_its_numbers)
{
    cotree_options options = options_at(hertz);
    for (int32_t f = 0; cotree_formulation(f); f++) {
        int applied = 0;
        options.formulation = cotree_formulation(f)->name;
        for (uint64_t seed = 1; seed <= 40; seed++) {
            char *netlist = random_netlist(seed, seed % 2 ? WITH_EVERYTHING : WITH_REACTANCES);
            cotree_circuit *circuit = netlist_circuit(netlist);
            cotree_equations *equations;
            const cotree_status status = cotree_equations_new(circuit, &options, &equations);
            if (status != COTREE_NOT_APPLICABLE) {
                assert_ok(status);
                assert_terms_give_the_numbers(circuit, equations);
                applied++;
            }
            cotree_equations_free(equations);
            cotree_circuit_free(circuit);
            free(netlist);
        }
        assert_true(applied >= 20);
    }
}

/* The stamp of a self-loop cancels. I1 is zero at AC, but has a value; I2 has none. */
TEST(like_terms_cancel_and_sources_stay)
{
    cotree_circuit *circuit = netlist_circuit("t\nI1 0 a DC 1\nI2 0 a 0\nR1 a a 5\nC1 a 0 1\n");
    const cotree_options options = options_at(hertz);
    cotree_equations *equations;
    assert_ok(cotree_equations_new(circuit, &options, &equations));
    const cotree_equation_term *terms;
    int64_t count;
    for (int call = 0; call < 2; call++)
        assert_ok(cotree_equations_terms(equations, &terms, &count));
    assert_int_equal(count, 2);
    assert_string_equal(terms[0].symbols[0].name, "C1");
    assert_string_equal(terms[1].symbols[0].name, "I1");
    assert_int_equal(terms[1].column, 1);
    assert_int_equal(terms[1].coefficient, 1);
    cotree_equations_free(equations);
    cotree_circuit_free(circuit);
}

static cotree_status form_in_symbols(void *circuit)
{
    const cotree_options options = options_at(hertz);
    cotree_equations *equations;
    const cotree_equation_term *terms;
    int64_t count;
    cotree_status status = cotree_equations_new(circuit, &options, &equations);
    if (status == COTREE_OK)
        status = cotree_equations_terms(equations, &terms, &count);
    cotree_equations_free(equations);
    return status;
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit = example_circuit("eleven-branches.cir");
    assert_survives_each_allocation_failure(form_in_symbols, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_formulation_gives_its_numbers),
        cmocka_unit_test(like_terms_cancel_and_sources_stay),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
