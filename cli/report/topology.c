/* The sections on the graph and on its matrices. */
#include <stdlib.h>

#include "messages.h"
#include "render/drawing.h"
#include "render/text.h"
#include "render/topology.h"
#include "report/report.h"

enum {
    NAMES_LISTED = 60,
    WIDEST_MATRIX = 30
};

static void put_names(FILE *out, const cotree_topology *topology, const char *label, int32_t first,
                      int32_t end)
{
    const int32_t *order = cotree_topology_describe(topology)->order;
    const int32_t shown = end - first <= NAMES_LISTED ? end : first + NAMES_LISTED / 5;
    html(out, "<dt>%s<dd>%s", label, first == end ? "none" : "");
    for (int32_t k = first; k < shown; k++)
        html(out, "%s ", cotree_topology_branch(topology, order[k]).name);
    if (shown < end)
        html(out, "<span class=aside>and&nbsp;%s&nbsp;more</span>", grouped(end - shown).text);
}

void put_graph(FILE *out, const report *r)
{
    const cotree_topology_facts *facts = cotree_topology_describe(r->topology);
    html(out, "<p>The graph is in %s. Its %s tree has %s and is %s.\n",
         facts->pieces == 1 ? "one piece" : counted(facts->pieces, "piece", "pieces").text,
         facts->rule, counted(facts->tree_size, "branch", "branches").text,
         facts->normal ? "normal" : "not normal");
    if (html_can_run(out, "dot", "graphviz")) {
        const drawing_view view = {r->circuit, r->topology, .diagnosis = r->diagnosis,
                                   .errors_only = true};
        char *svg = NULL;
        if (drawing_svg(&view, &svg) == EXIT_DONE)
            html_put_svg(out, svg, "The graph, with its tree in heavy lines");
        else
            fputs("<p class=absent>The graph could not be drawn.\n", out);
        free(svg);
    }
    fputs("<dl class=names>", out);
    put_names(out, r->topology, "tree", 0, facts->tree_size);
    put_names(out, r->topology, "cotree", facts->tree_size, facts->branches);
    fputs("</dl>\n", out);
}

static void put_coded_graph(FILE *out, const cotree_topology *topology)
{
    static const char *const heads[] = {"branch", "name", "code", "from", "to", "partners", "in"};
    fputs("<details><summary>Coded graph<small>MDGC, a branch to a row</small></summary>\n", out);
    html_table table = html_table_open(out, heads, COUNT(heads), "rlrl");
    for (int32_t b = 0; b < cotree_topology_describe(topology)->branches; b++) {
        const cotree_coded_branch branch = cotree_topology_branch(topology, b);
        html_cell(&table, grouped(b + 1).text);
        html_cell(&table, branch.name);
        html_cell(&table, grouped(branch.code).text);
        html_cell(&table, cotree_topology_node(topology, branch.from));
        html_cell(&table, cotree_topology_node(topology, branch.to));
        html_cell(&table, "");
        for (int32_t k = 0; k < branch.partners; k++)
            fprintf(out, " %d", cotree_topology_partner(topology, b, k) + 1);
        html_cell(&table, branch.in_tree ? "tree" : "cotree");
    }
    html_table_close(&table);
    fputs("</details>\n", out);
}

static void put_signed(FILE *out, const cotree_signed_matrix *m, int32_t first_chord)
{
    cotree_complex *entries = allocate((int64_t)m->rows * m->columns, sizeof *entries);
    bool ruled[WIDEST_MATRIX + 1] = {false};
    ruled[first_chord] = true;
    for (int32_t j = 0; j < m->columns; j++)
        for (int32_t k = m->start[j]; k < m->start[j + 1]; k++)
            entries[m->row[k] * m->columns + j].re = m->sign[k];
    html_put_matrix(out, &(html_matrix){m->rows, m->columns, m->row_names, m->column_names, NULL,
                                        ruled, entries, NULL});
    free(entries);
}

static const char *const meanings[MATRIX_NAMES] = {
    "incidence, tree columns first", "essential incidence", "cutsets, [1 D]", "loops, [−Dᵗ 1]"};

static void put_sizes(FILE *out, const cotree_topology_facts *facts)
{
    static const char *const heads[] = {"matrix", "", "rows", "columns", "nonzeros"};
    const int32_t chords = facts->branches - facts->tree_size;
    html_table table = html_table_open(out, heads, COUNT(heads), "llr");
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++) {
        html_cell(&table, matrix_letter(name));
        html_cell(&table, meanings[name]);
        html_cell(&table, grouped(name == COTREE_MATRIX_B ? chords : facts->tree_size).text);
        html_cell(&table, grouped(name == COTREE_MATRIX_D ? chords : facts->branches).text);
        html_cell(&table, grouped(facts->nonzeros[name]).text);
    }
    html_table_close(&table);
    fputs("<p class=aside><code>cotree topology</code> writes the matrices themselves.\n", out);
}

void put_matrices(FILE *out, const report *r)
{
    const cotree_topology_facts *facts = cotree_topology_describe(r->topology);
    if (facts->branches <= 2 * NAMES_LISTED)
        put_coded_graph(out, r->topology);
    if (facts->branches > WIDEST_MATRIX) {
        put_sizes(out, facts);
        return;
    }
    fputs("<div class=row>", out);
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++) {
        const cotree_signed_matrix *m;
        const outcome built = outcome_of(cotree_topology_matrix(r->topology, name, &m));
        html(out, "<div><h3>%s<small>%s</small></h3>\n", matrix_letter(name), meanings[name]);
        if (put_outcome(out, &built) && m->rows > 0 && m->columns > 0)
            put_signed(out, m, name == COTREE_MATRIX_D ? 0 : facts->tree_size);
        else if (!built.reason)
            fputs("<p class=aside>empty", out);
        fputs("</div>", out);
        free(built.reason);
    }
    fputs("</div>\n", out);
}
