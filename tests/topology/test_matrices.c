#include "tests/harness/circuits.h"

#include <cs.h>

#include "support/random.h"

static cotree_topology *topology_of(const cotree_circuit *circuit, const char *tree)
{
    cotree_options options = COTREE_OPTIONS;
    options.tree = tree;
    cotree_topology *topology;
    assert_ok(cotree_topology_new(circuit, &options, &topology));
    return topology;
}

static const cotree_signed_matrix *matrix_of(cotree_topology *topology, cotree_matrix_name name)
{
    const cotree_signed_matrix *m;
    assert_ok(cotree_topology_matrix(topology, name, &m));
    assert_int_equal(m->start[m->columns], cotree_topology_describe(topology)->nonzeros[name]);
    return m;
}

static int entry(const cotree_signed_matrix *m, int i, int j)
{
    for (int k = m->start[j]; k < m->start[j + 1]; k++)
        if (m->row[k] == i)
            return (int)m->sign[k];
    return 0;
}

/* Rows are written with + - and . for 1, -1 and 0. */
static void assert_matrix(const cotree_signed_matrix *m, const char *const *rows, int count)
{
    assert_int_equal(m->rows, count);
    for (int i = 0; i < count; i++) {
        char got[64] = "";
        for (int j = 0; j < m->columns; j++)
            got[j] = "-.+"[1 + entry(m, i, j)];
        assert_string_equal(got, rows[i]);
    }
}

static void assert_eleven_branches(const char *file)
{
    static const int order[] = {1, 6, 11, 2, 5, 3, 4, 10, 9, 8, 7};
    static const int codes[] = {1, 7, 9, 9, 7, 5, 13, 12, 11, 9, 5};
    static const int partners[] = {0, 0, 0, 10, 0, 0, 0, 9, 8, 4, 0};
    static const char *const a[] = {"+..-.......", "...+.+.....", ".....-+-...",
                                    "..+....+-..", "....+.-....", ".+..-....--"};
    static const char *const d[] = {"+-...", "-..--", ".+-..", "+-...", "-....", "-+..."};
    static const char *const q[] = {"+.....+-...", ".+....-..--", "..+....+-..",
                                    "...+..+-...", "....+.-....", ".....+-+..."};
    static const char *const b[] = {"-+.-+++....", "+.-+.-.+...", "..+.....+..", ".+.......+.",
                                    ".+........+"};
    cotree_circuit *circuit = example_circuit(file);
    cotree_topology *topology = topology_of(circuit, NULL);
    const cotree_topology_facts *facts = cotree_topology_describe(topology);
    assert_true(facts->normal);
    assert_int_equal(facts->tree_size, 6);
    for (int k = 0; k < 11; k++) {
        assert_int_equal(facts->order[k] + 1, order[k]);
        assert_int_equal(cotree_topology_branch(topology, k).code, codes[k]);
        assert_int_equal(cotree_topology_partner(topology, k, 0) + 1, partners[k]);
    }
    assert_matrix(matrix_of(topology, COTREE_MATRIX_A), a, COUNT(a));
    assert_matrix(matrix_of(topology, COTREE_MATRIX_D), d, COUNT(d));
    assert_matrix(matrix_of(topology, COTREE_MATRIX_Q), q, COUNT(q));
    assert_matrix(matrix_of(topology, COTREE_MATRIX_B), b, COUNT(b));
    cotree_topology_free(topology);
    cotree_circuit_free(circuit);
}

TEST(the_eleven_branch_graph_has_the_textbooks_matrices)
{
    assert_eleven_branches("eleven-branches.mdgc");
    assert_eleven_branches("eleven-branches.cir");
}

static cs_di *as_cxsparse(const cotree_signed_matrix *m)
{
    cs_di *copy = cs_di_spalloc(m->rows, m->columns, m->start[m->columns], 1, 0);
    memcpy(copy->p, m->start, (m->columns + 1) * sizeof *m->start);
    for (int k = 0; k < m->start[m->columns]; k++) {
        copy->i[k] = m->row[k];
        copy->x[k] = m->sign[k];
    }
    return copy;
}

static void assert_orthogonal(const cotree_signed_matrix *left, const cotree_signed_matrix *right)
{
    cs_di *a = as_cxsparse(left), *b = as_cxsparse(right), *bt = cs_di_transpose(b, 1);
    cs_di *product = cs_di_multiply(a, bt);
    assert_near(cs_di_norm(product), 0, 0);
    cs_di_spfree(a);
    cs_di_spfree(b);
    cs_di_spfree(bt);
    cs_di_spfree(product);
}

typedef struct {
    cotree_topology *topology;
    int row_of_branch[64]; /* of a tree branch, after the pivoting */
    int pivots;
} follower;

/* Each pivot is a tree branch, and after the last column the chords' columns are those of D. */
static void follow(void *context, const cotree_step *step)
{
    follower *f = context;
    if (step->kind != COTREE_STEP_PIVOT && step->kind != COTREE_STEP_CHORD)
        return;
    const int b = step->branches[step->column];
    assert_int_equal(cotree_topology_branch(f->topology, b).in_tree,
                     step->kind == COTREE_STEP_PIVOT);
    f->row_of_branch[b] = step->row;
    f->pivots += step->kind == COTREE_STEP_PIVOT;
    if (step->column < step->columns - 1)
        return;
    const cotree_topology_facts *facts = cotree_topology_describe(f->topology);
    const cotree_signed_matrix *q = matrix_of(f->topology, COTREE_MATRIX_Q);
    for (int column = 0; column < step->columns; column++)
        for (int j = 0; j < q->columns; j++)
            for (int i = 0; facts->order[j] == step->branches[column] && i < q->rows; i++)
                assert_int_equal(
                    step->entries[f->row_of_branch[facts->order[i]] * step->columns + column],
                    entry(q, i, j));
}

/* Any of the 13 codes between any nodes: pieces, parallel branches and self-loops all occur. */
static cotree_circuit *random_coded_graph(uint64_t seed)
{
    static const int lone_codes[] = {1, 4, 5, 5, 6, 7, 7, 7, 7, 8, 9, 9, 10, 13};
    enum {
        MOST = 24
    };
    int rows[5][MOST] = {{0}};
    const int branches = 6 + random_below(&seed, MOST - 6), nodes = 2 + random_below(&seed, 9);
    int number[16] = {0}, used = 0;
    for (int b = 0; b < branches; b++) {
        rows[0][b] = b + 1;
        rows[1][b] = lone_codes[random_below(&seed, COUNT(lone_codes))];
        for (int end = 2; end <= 3; end++) {
            int *node = &number[b == 0 ? end - 2 : random_below(&seed, nodes)];
            rows[end][b] = *node ? *node : (*node = ++used);
        }
    }
    rows[1][0] = random_below(&seed, 2) ? 2 : 12;
    rows[1][1] = random_below(&seed, 2) ? 3 : 11;
    rows[4][0] = 2;
    rows[4][1] = 1;
    char text[1024];
    int length = 0;
    for (int row = 0; row < 5; row++)
        for (int b = 0; b < branches; b++)
            length += sprintf(text + length, b + 1 < branches ? "%d " : "%d\n", rows[row][b]);
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_parse(text, length, "random.mdgc", NULL, &circuit));
    return circuit;
}

TEST(pivoting_finds_the_same_tree_and_loops_are_orthogonal_to_cutsets)
{
    int in_pieces = 0, normal = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        cotree_circuit *circuit = random_coded_graph(seed);
        follower f = {.topology = topology_of(circuit, NULL)};
        const cotree_topology_facts *facts = cotree_topology_describe(f.topology);
        assert_ok(cotree_topology_pivot(f.topology, follow, &f));
        assert_int_equal(f.pivots, facts->nodes - facts->pieces);
        const cotree_signed_matrix *b = matrix_of(f.topology, COTREE_MATRIX_B);
        assert_orthogonal(matrix_of(f.topology, COTREE_MATRIX_A), b);
        assert_orthogonal(matrix_of(f.topology, COTREE_MATRIX_Q), b);
        in_pieces += facts->pieces > 1;
        normal += facts->normal;
        cotree_topology_free(f.topology);
        cotree_circuit_free(circuit);
    }
    assert_true(in_pieces > 20 && normal > 20);
}

TEST(loops_are_orthogonal_to_cutsets_in_random_circuits)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        char *netlist = random_netlist(seed, WITH_EVERYTHING | UNGUARDED);
        cotree_circuit *circuit = netlist_circuit(netlist);
        cotree_topology *topology = topology_of(circuit, seed % 2 ? "weighted" : "textbook");
        const cotree_signed_matrix *b = matrix_of(topology, COTREE_MATRIX_B);
        assert_orthogonal(matrix_of(topology, COTREE_MATRIX_A), b);
        assert_orthogonal(matrix_of(topology, COTREE_MATRIX_Q), b);
        cotree_topology_free(topology);
        cotree_circuit_free(circuit);
        free(netlist);
    }
}

TEST(a_must_outranks_a_lower_code)
{
    /* By code alone, capacitor 2 would displace branch 3, and branch 4 would enter before coil 5.
     */
    static const char text[] = "1 2 3 4 5\n1 5 6 8 9\n1 2 2 3 3\n4 4 4 4 4\n";
    cotree_circuit *circuit;
    assert_ok(cotree_circuit_parse(text, strlen(text), "g.mdgc", NULL, &circuit));
    cotree_topology *topology = topology_of(circuit, NULL);
    assert_true(cotree_topology_describe(topology)->normal);
    for (int b = 0; b < 5; b++)
        assert_int_equal(cotree_topology_branch(topology, b).in_tree, b % 2 == 0);
    cotree_topology_free(topology);
    cotree_circuit_free(circuit);
}

TEST(a_matrix_past_the_memory_limit_is_refused_but_counted)
{
    cotree_circuit *circuit = example_circuit("eleven-branches.cir");
    cotree_options options = COTREE_OPTIONS;
    options.max_memory = 50;
    cotree_topology *topology;
    assert_ok(cotree_topology_new(circuit, &options, &topology));
    assert_int_equal(cotree_topology_describe(topology)->nonzeros[COTREE_MATRIX_D], 12);
    const cotree_signed_matrix *d;
    assert_status(cotree_topology_matrix(topology, COTREE_MATRIX_D, &d), COTREE_TOO_LARGE);
    assert_contains(cotree_last_error(), "the matrix D");
    cotree_topology_free(topology);
    cotree_circuit_free(circuit);
}

static void ignore_step(void *context, const cotree_step *step)
{
    (void)context;
    (void)step;
}

static cotree_status build_everything(void *circuit)
{
    cotree_topology *topology;
    const cotree_signed_matrix *m;
    cotree_status status = cotree_topology_new(circuit, NULL, &topology);
    for (int name = 0; name <= COTREE_MATRIX_B && status == COTREE_OK; name++)
        status = cotree_topology_matrix(topology, name, &m);
    if (status == COTREE_OK)
        status = cotree_topology_pivot(topology, ignore_step, NULL);
    cotree_topology_free(topology);
    return status;
}

TEST(each_allocation_may_fail)
{
    cotree_circuit *circuit = example_circuit("eleven-branches.cir");
    assert_survives_each_allocation_failure(build_everything, circuit, COTREE_OK);
    cotree_circuit_free(circuit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_eleven_branch_graph_has_the_textbooks_matrices),
        cmocka_unit_test(pivoting_finds_the_same_tree_and_loops_are_orthogonal_to_cutsets),
        cmocka_unit_test(loops_are_orthogonal_to_cutsets_in_random_circuits),
        cmocka_unit_test(a_must_outranks_a_lower_code),
        cmocka_unit_test(a_matrix_past_the_memory_limit_is_refused_but_counted),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
