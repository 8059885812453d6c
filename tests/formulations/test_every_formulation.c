/* The shared suite: every formulation in the list × every tree × every coupling model. */
#include "support/random.h"
#include "tests/formulations/plans.h"

enum {
    MOST_FORMULATIONS = 32
};

static int solved_by[MOST_FORMULATIONS], solved_on_model[3], abnormal_trees;

/* Any spanning tree, as the user would list it; it is seldom normal. */
static char *random_tree(const graph *g, uint64_t seed)
{
    int32_t *ranking = calloc((size_t)g->branches, sizeof *ranking);
    require(ranking, "no memory");
    for (int32_t b = 0; b < g->branches; b++) {
        const int32_t place = random_below(&seed, b + 1);
        ranking[b] = ranking[place];
        ranking[place] = b;
    }
    tree *t;
    assert_ok(tree_from_ranking(g, ranking, "random", &t));
    abnormal_trees += !t->normal;
    char *list;
    size_t length;
    FILE *out = open_memstream(&list, &length);
    require(out, "no memory stream");
    for (int32_t k = 0; k < t->size; k++)
        fprintf(out, "%s%s", k ? "," : "", graph_branch_name(g, t->order[k]));
    fclose(out);
    tree_free(t);
    free(ranking);
    return list;
}

static double complex number(cotree_complex z)
{
    return z.re + I * z.im;
}

static void assert_same_branches(const cotree_solution *got, const cotree_solution *want,
                                 const sample *s, const cotree_options *route)
{
    const int32_t count = cotree_solution_describe(want)->branches;
    assert_int_equal(cotree_solution_describe(got)->branches, count);
    double volts = 1e-3, amperes = 1e-6;
    for (int32_t b = 0; b < count; b++) {
        volts = fmax(volts, cabs(number(cotree_solution_branch(want, b).voltage)));
        amperes = fmax(amperes, cabs(number(cotree_solution_branch(want, b).current)));
    }
    for (int32_t b = 0; b < count; b++) {
        const cotree_branch_result x = cotree_solution_branch(got, b);
        const cotree_branch_result y = cotree_solution_branch(want, b);
        require(cabs(number(x.voltage) - number(y.voltage)) <= 1e-9 * volts &&
                    cabs(number(x.current) - number(y.current)) <= 1e-9 * amperes,
                "%s on the tree %s is wrong in %s at %g Hz:\n%s", route->formulation, route->tree,
                y.name, s->task.frequency, s->netlist);
    }
}

/* Where a formulation does not apply, the reason names a branch. */
static void assert_names_a_branch(const graph *g, const char *reason)
{
    for (int32_t b = 0; b < g->branches; b++) {
        char name[128];
        snprintf(name, sizeof name, "%s ", graph_branch_name(g, b));
        if (strstr(reason, name))
            return;
    }
    require(false, "no branch is named in: %s", reason);
}

static void solve_every_way(const sample *s, const cotree_circuit *circuit,
                            const cotree_solution *want)
{
    problem task;
    cotree_options route = s->task.options;
    assert_ok(problem_open(&task, circuit, &route, NEEDS_VALUES));
    char *listed = random_tree(task.graph, s->seed);
    for (int32_t f = 0; cotree_formulation(f); f++)
        for (int32_t t = 0; t == 0 || tree_rule_at(t - 1); t++) {
            route.formulation = cotree_formulation(f)->name;
            route.tree = t == 0 ? listed : tree_rule_at(t - 1)->name;
            cotree_solution *got;
            const cotree_status status = cotree_solve(circuit, &route, &got);
            require(status == COTREE_OK || status == COTREE_NOT_APPLICABLE,
                    "%s on the tree %s: %s\n%s", route.formulation, route.tree, cotree_last_error(),
                    s->netlist);
            if (status == COTREE_OK)
                assert_same_branches(got, want, s, &route);
            else
                assert_names_a_branch(task.graph, cotree_last_error());
            solved_by[f] += status == COTREE_OK;
            cotree_solution_free(got);
        }
    free(listed);
    problem_close(&task);
}

/* The answer that the others must match, itself held against a certified one. */
static cotree_solution *reference_solution(const sample *s)
{
    cotree_options options = s->task.options;
    options.formulation = "mna";
    const cotree_compare_options certified = {sizeof certified, .digits = COTREE_DIGITS_ALWAYS};
    cotree_comparison *comparison;
    assert_ok(cotree_compare(s->circuit, &options, &certified, &comparison));
    const double digits = cotree_comparison_trial(comparison, 0)->digits;
    require(digits >= 10, "mna has %g digits on\n%s", digits, s->netlist);
    cotree_comparison_free(comparison);
    cotree_solution *solution;
    assert_ok(cotree_solve(s->circuit, &options, &solution));
    return solution;
}

static void check_all_routes(const sample *s)
{
    cotree_solution *want = reference_solution(s);
    const bool has_couplings = s->task.frequency > 0 && s->circuit->facts.couplings > 0;
    const cotree_coupling_model last =
        has_couplings ? COTREE_COUPLING_PARALLEL : COTREE_COUPLING_DIRECT;
    for (cotree_coupling_model model = COTREE_COUPLING_DIRECT; model <= last; model++) {
        cotree_circuit *equivalent;
        const cotree_status status =
            cotree_circuit_replace_couplings(s->circuit, model, &equivalent);
        if (status == COTREE_NOT_APPLICABLE && model == COTREE_COUPLING_PARALLEL) {
            assert_contains(s->netlist, "1000e-3"); /* only k = ±1 makes L singular */
            continue;
        }
        assert_ok(status);
        solve_every_way(s, equivalent, want);
        solved_on_model[model]++;
        cotree_circuit_free(equivalent);
    }
    cotree_solution_free(want);
}

TEST(all_routes_give_one_answer)
{
    const unsigned kinds[] = {0,
                              WITH_REACTANCES | WITH_COUPLINGS,
                              WITH_REACTANCES | WITH_COUPLINGS | WITH_VCCS,
                              WITH_EVERYTHING,
                              WITH_EVERYTHING | WITH_EXTENSIONS,
                              WITH_EVERYTHING | UNGUARDED,
                              WITH_EVERYTHING | UNGUARDED | WITH_EXTENSIONS};
    for (int k = 0; k < COUNT(kinds); k++)
        for_random_circuits(kinds[k], 150, check_all_routes);
    for (int32_t f = 0; cotree_formulation(f); f++)
        require(solved_by[f] >= 100, "%s ran %d times", cotree_formulation(f)->name, solved_by[f]);
    assert_true(solved_on_model[COTREE_COUPLING_PARALLEL] >= 30);
    assert_true(abnormal_trees >= 100);
}

typedef struct {
    sink sink;
    const plan *plan;
} term_check;

static void check_term(sink *self, int32_t row, int32_t column, term t)
{
    const plan *p = ((const term_check *)self)->plan;
    require(row >= 0 && row < p->rows && column < p->order, "a term lies outside the matrix");
    const int power = factor_power(p->graph, t.first) + factor_power(p->graph, t.second);
    require(abs(power) <= 1, "%s has a term in s^%d", p->formulation->method.name, power);
}

static void check_powers(const sample *s)
{
    for (int32_t f = 0; formulation_at(f); f++) {
        plan *p;
        if (plan_new(formulation_at(f), s->task.graph, "weighted", s->task.omega, &p) != COTREE_OK)
            continue;
        term_check check = {{check_term}, p};
        p->formulation->assemble(p, &check.sink);
        plan_free(p);
    }
}

TEST(no_term_has_a_higher_power_of_s)
{
    for_random_circuits(WITH_EVERYTHING | WITH_EXTENSIONS, 600, check_powers);
    for_random_circuits(WITH_EVERYTHING | WITH_EXTENSIONS | UNGUARDED, 300, check_powers);
}

static void check_sizes(const sample *s)
{
    const graph *g = s->task.graph;
    int32_t in_group[GROUP_JC + 1] = {0}, coils = 0, coupled = 0;
    for (const branch *b = g->branch; b < g->branch + g->branches; b++) {
        in_group[b->group]++;
        coils += b->code == CODE_INDUCTOR;
        coupled += b->coupled;
    }
    const int32_t l = g->branches, rank = g->nodes - g->pieces;
    const int32_t e = in_group[GROUP_E], j = in_group[GROUP_J], ec = in_group[GROUP_EC];
    assert_int_equal(unknowns_of("tableau", g), 2 * l);
    assert_int_equal(unknowns_of("kirchhoff", g), l);
    assert_int_equal(unknowns_of("mna", g), rank + e + ec + coupled);
    assert_int_equal(unknowns_of("mna-spice", g), rank + e + ec + coils);
    assert_int_equal(unknowns_of("hybrid", g),
                     in_group[GROUP_PASSIVE] + (g->controlled ? e + j : 0));
    bool by_voltage = false, by_current = false;
    for (const branch *b = g->branch; b < g->branch + l; b++)
        if (b->control != NONE)
            *(g->branch[b->control].group == GROUP_E ? &by_current : &by_voltage) = true;
    assert_int_equal(unknowns_of("nodal", g), ec || coupled || by_current ? NONE : rank - e);
    assert_int_equal(unknowns_of("loop", g),
                     in_group[GROUP_JC] || by_voltage ? NONE : l - rank - j);
}

TEST(sizes_follow_their_formulas)
{
    for_random_circuits(WITH_REACTANCES | WITH_VCCS, 100, check_sizes);
    for_random_circuits(WITH_EVERYTHING, 400, check_sizes);
}

static cotree_status compare_all(void *circuit)
{
    cotree_options options = options_at(1000);
    options.formulation = "tableau,mna-spice,loop,hybrid-min";
    options.tree = "short";
    const cotree_compare_options plain = {sizeof plain, .digits = COTREE_DIGITS_NEVER};
    cotree_comparison *comparison;
    const cotree_status status = cotree_compare(circuit, &options, &plain, &comparison);
    cotree_comparison_free(comparison);
    return status;
}

TEST(every_allocation_may_fail)
{
    cotree_circuit *circuit =
        netlist_circuit("t\nV1 a 0 AC 1\nR1 a b 1k\nL1 b 0 1\nL2 c 0 2\n"
                        "K1 L1 L2 0.5\nR2 c d 1k\nH1 d 0 V1 300\nC1 b c 1u\n");
    assert_survives_each_allocation_failure(compare_all, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_routes_give_one_answer),
        cmocka_unit_test(no_term_has_a_higher_power_of_s),
        cmocka_unit_test(sizes_follow_their_formulas),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
