/* The tree rules, the user's list, and the number of spanning trees. */
#include "support/random.h"
#include "tests/harness/circuits.h"
#include "topology/matrices.h"

/* side × side nodes, with resistances log-uniform over `decades`. */
static cotree_circuit *grid(int side, double decades, uint64_t seed)
{
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_new("grid", &circuit));
    for (int k = 0; k < 2 * side * side; k++) {
        const int node = k / 2, next = k % 2 ? node + side : node + 1;
        if (next >= side * side || (k % 2 == 0 && next % side == 0))
            continue;
        char name[16], from[16], to[16];
        snprintf(name, sizeof name, "R%d", k);
        snprintf(from, sizeof from, "%d", node);
        snprintf(to, sizeof to, "%d", next);
        const cotree_complex ohms = {pow(10, decades * (random_unit(&seed) - 0.5)), 0};
        assert_ok(cotree_circuit_add_passive(circuit, COTREE_RESISTOR, name, from, to, ohms));
    }
    return circuit;
}

static cotree_status topology_on(const cotree_circuit *circuit, const char *choice,
                                 cotree_topology **topology)
{
    cotree_options options = options_at(1000);
    options.tree = choice;
    return cotree_topology_new(circuit, &options, topology);
}

static cotree_topology_facts facts_on(const cotree_circuit *circuit, const char *choice)
{
    cotree_topology *topology;
    assert_ok(topology_on(circuit, choice, &topology));
    cotree_topology_facts facts = *cotree_topology_describe(topology);
    facts.order = facts.references = NULL;
    cotree_topology_free(topology);
    return facts;
}

TEST(the_weighted_tree_bounds_every_entry_of_f)
{
    for (uint64_t seed = 0; seed < 90; seed++) {
        cotree_circuit *circuit = grid(12, 0.5 + (double)(seed * seed) / 100, seed);
        graph *g;
        tree *t;
        assert_ok(graph_new(circuit, REGIME_DC, &g));
        assert_ok(tree_new(g, "weighted", 0, &t));
        for (int32_t k = t->size; k < g->branches; k++)
            for (path_walk w = path_of_chord(t, t->order[k]); path_next(&w);)
                assert_true(sqrt(graph_impedance(g, w.branch, 0) /
                                 graph_impedance(g, t->order[k], 0)) <= WEIGHTED_F_BOUND);
        tree_free(t);
        graph_free(g);
        cotree_circuit_free(circuit);
    }
}

TEST(loops_are_short_on_a_uniform_grid)
{
    cotree_circuit *circuit = grid(100, 0, 1);
    assert_true(facts_on(circuit, "short").nonzeros[COTREE_MATRIX_D] <= 200000);
    assert_true(facts_on(circuit, "weighted").nonzeros[COTREE_MATRIX_D] <= 200000);
    cotree_circuit_free(circuit);
}

/* The spokes of a wheel are its best tree: each chord's path has two branches. */
TEST(the_short_tree_of_a_wheel_is_its_spokes)
{
    char text[4096] = "t\n";
    for (int k = 0; k < 60; k++)
        snprintf(text + strlen(text), 64, "Rr%d n%d n%d 1\nRs%d n%d 0 1k\n", k, k, (k + 1) % 60, k,
                 k);
    cotree_circuit *circuit = netlist_circuit(text);
    assert_int_equal(facts_on(circuit, "short").nonzeros[COTREE_MATRIX_D], 2 * 60);
    cotree_circuit_free(circuit);
}

TEST(every_rule_finds_a_normal_tree_where_there_is_one)
{
    int normal = 0;
    for (uint64_t seed = 1; seed <= 400; seed++) {
        char *netlist = random_netlist(seed, WITH_EVERYTHING | UNGUARDED);
        cotree_circuit *circuit = netlist_circuit(netlist);
        const bool exists = facts_on(circuit, "textbook").normal;
        for (int32_t k = 0; tree_rule_at(k); k++)
            assert_int_equal(facts_on(circuit, tree_rule_at(k)->name).normal, exists);
        normal += exists;
        cotree_circuit_free(circuit);
        free(netlist);
    }
    assert_in_range(normal, 50, 350);
}

static const char bridge[] = "t\nV1 in 0 1\nRleft in a 1\nR2 in b 1\nR3 a 0 1\nR4 b 0 1\nR5 a b 1\n"
                             "R6 a a 1\n";

TEST(a_listed_tree_is_taken_as_it_is)
{
    cotree_circuit *circuit = netlist_circuit(bridge);
    cotree_topology *topology;
    assert_ok(topology_on(circuit, "r5, RLEFT ,R4", &topology));
    assert_string_equal(cotree_topology_describe(topology)->rule, "listed");
    assert_false(cotree_topology_describe(topology)->normal);
    for (int32_t b = 0; b < 7; b++)
        assert_int_equal(cotree_topology_branch(topology, b).in_tree, b == 1 || b == 4 || b == 5);
    cotree_topology_free(topology);
    cotree_circuit_free(circuit);
}

TEST(a_list_that_is_no_tree_is_refused_with_the_reason)
{
    static const char *const cases[][2] = {
        {"V1,Rlfet,R2", "did you mean Rleft?"},
        {"wieghted", "did you mean weighted?"},
        {"V1,R2,v1", "V1 is listed twice"},
        {"V1,R2,R4", "R4 closes a loop with R2, V1"},
        {"V1,R6", "R6 is a loop by itself"},
        {"V1,R2", "2 of the 3 needed, and leave unconnected to the reference: a; adding Rleft"},
        {"V1,,R2", "empty name"},
        {"", "empty name"},
        {"short,weighted", "stands alone"}};
    cotree_circuit *circuit = netlist_circuit(bridge);
    for (int k = 0; k < COUNT(cases); k++) {
        cotree_topology *topology;
        assert_status(topology_on(circuit, cases[k][0], &topology), COTREE_BAD_INPUT);
        assert_contains(cotree_last_error(), cases[k][1]);
    }
    cotree_circuit_free(circuit);
}

/* NULL expects TOO_LARGE. Frees the circuit. */
static void assert_tree_count(cotree_circuit *circuit, const char *expected)
{
    cotree_topology *topology;
    const char *decimal;
    assert_ok(cotree_topology_new(circuit, NULL, &topology));
    assert_status(cotree_topology_count_trees(topology, &decimal),
                  expected ? COTREE_OK : COTREE_TOO_LARGE);
    if (expected)
        assert_string_equal(decimal, expected);
    cotree_topology_free(topology);
    cotree_circuit_free(circuit);
}

TEST(spanning_trees_are_counted_exactly)
{
    char complete[16384] = "t\n";
    for (int a = 0; a < 30; a++)
        for (int b = 0; b < a; b++)
            snprintf(complete + strlen(complete), 32, "R%d_%d %d %d 1\n", a, b, a, b);
    /* Cayley's 30^28 = 3^28·10^28; the bridge is K4; two pieces have 2·3 forests. */
    assert_tree_count(netlist_circuit(complete), "228767924549610000000000000000000000000000");
    assert_tree_count(netlist_circuit(bridge), "16");
    assert_tree_count(netlist_circuit("t\nR1 1 0 1\nR2 1 0 1\nR3 a b 1\nR4 b c 1\nR5 c a 1\n"),
                      "6");
    assert_tree_count(netlist_circuit("t\nR1 0 0 1\n"), "1");
    assert_tree_count(grid(21, 0, 1), NULL);
}

typedef struct {
    const cotree_circuit *circuit;
    const char *choice;
} job;

static cotree_status use_topology(void *context)
{
    const job *j = context;
    cotree_topology *topology;
    cotree_freedom freedom;
    const char *decimal;
    cotree_status status = topology_on(j->circuit, j->choice, &topology);
    if (status == COTREE_OK)
        status = cotree_topology_freedom(topology, &freedom);
    if (status == COTREE_OK)
        status = cotree_topology_count_trees(topology, &decimal);
    cotree_topology_free(topology);
    return status;
}

TEST(every_allocation_may_fail)
{
    cotree_circuit *circuit = netlist_circuit(bridge);
    const char *const choices[] = {"weighted", "short", "V1,R2,R3"};
    for (int k = 0; k < COUNT(choices); k++)
        assert_survives_each_allocation_failure(use_topology, &(job){circuit, choices[k]},
                                                COTREE_OK);
    assert_survives_each_allocation_failure(use_topology, &(job){circuit, "V1"}, COTREE_BAD_INPUT);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weighted_tree_bounds_every_entry_of_f),
        cmocka_unit_test(loops_are_short_on_a_uniform_grid),
        cmocka_unit_test(the_short_tree_of_a_wheel_is_its_spokes),
        cmocka_unit_test(every_rule_finds_a_normal_tree_where_there_is_one),
        cmocka_unit_test(a_listed_tree_is_taken_as_it_is),
        cmocka_unit_test(a_list_that_is_no_tree_is_refused_with_the_reason),
        cmocka_unit_test(spanning_trees_are_counted_exactly),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
