#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/text.h"
#include "render/topology.h"

enum {
    WIDEST_GRID = 30
};

bool topology_is_small(const cotree_topology *topology)
{
    return cotree_topology_describe(topology)->branches <= WIDEST_GRID;
}

const char *matrix_letter(cotree_matrix_name name)
{
    static const char *const letters[MATRIX_NAMES] = {"A", "D", "Q", "B"};
    return letters[name];
}

int signed_entry(const cotree_signed_matrix *m, int32_t i, int32_t j)
{
    for (int32_t k = m->start[j]; k < m->start[j + 1]; k++)
        if (m->row[k] == i)
            return m->sign[k];
    return 0;
}

typedef enum {
    ROW_NUMBER,
    ROW_CODE,
    ROW_FROM,
    ROW_TO,
    ROW_PARTNER /* and on */
} coded_row;

int coded_graph_rows(const cotree_topology *topology)
{
    int rows = ROW_PARTNER + 1;
    for (int32_t b = 0; b < cotree_topology_describe(topology)->branches; b++)
        if (ROW_PARTNER + cotree_topology_branch(topology, b).partners > rows)
            rows = ROW_PARTNER + cotree_topology_branch(topology, b).partners;
    return rows;
}

const char *coded_row_name(int row)
{
    static const char *const names[] = {"branch", "code", "from", "to", "partner"};
    return names[row < ROW_PARTNER ? row : ROW_PARTNER];
}

const char *coded_entry(const cotree_topology *topology, int row, int32_t b, phrase *room)
{
    const cotree_coded_branch branch = cotree_topology_branch(topology, b);
    if (row == ROW_FROM || row == ROW_TO)
        return cotree_topology_node(topology, row == ROW_TO ? branch.to : branch.from);
    *room = phrase_of("%d", row == ROW_NUMBER ? b + 1
                            : row == ROW_CODE
                                ? branch.code
                                : cotree_topology_partner(topology, b, row - ROW_PARTNER) + 1);
    return room->text;
}

/* A wide MDGC is turned on its side. Row and column -1 hold the names. */
void print_coded_graph(FILE *out, const cotree_topology *topology, const int32_t *order)
{
    const int32_t branches = cotree_topology_describe(topology)->branches;
    const int rows = coded_graph_rows(topology);
    const bool upright = topology_is_small(topology);
    text_table table = text_table_new((upright ? branches : rows) + 1, "lr");
    for (int64_t cell = 0; cell < (int64_t)(rows + 1) * (branches + 1); cell++) {
        const int row = (int)(upright ? cell / table.columns : cell % table.columns) - 1;
        const int32_t k = (int32_t)(upright ? cell % table.columns : cell / table.columns) - 1;
        const int32_t b = order && k >= 0 ? order[k] : k;
        phrase room;
        if (k < 0)
            text_table_add(&table, row < 0 ? "name" : coded_row_name(row));
        else
            text_table_add(&table, row < 0 ? cotree_topology_branch(topology, b).name
                                           : coded_entry(topology, row, b, &room));
    }
    text_table_print(&table, out);
}

static void print_counts(FILE *out, const topology_view *view)
{
    const char *trees = view->spanning_trees;
    const int digits = trees ? (int)strlen(trees) : 0;
    if (digits > 18 && !view->everything) {
        const phrase leading = phrase_of("%c.%.17s", *trees, trees + 1);
        fprintf(out, "Spanning trees: about %.4fe%d\n", strtod(leading.text, NULL), digits - 1);
    } else if (trees) {
        fprintf(out, "Spanning trees: %s\n",
                digits > 18 ? trees : grouped(strtoll(trees, NULL, 10)).text);
    }
    if (view->freedom)
        fprintf(out,
                "Topological degree of freedom: %s (node analysis takes %s, loop analysis %s)\n",
                grouped(view->freedom->least).text,
                counted(view->freedom->nodal, "unknown", "unknowns").text,
                grouped(view->freedom->loop).text);
}

static void print_branch_list(FILE *out, const topology_view *view, const char *label,
                              int32_t first, int32_t end)
{
    const int32_t *order = cotree_topology_describe(view->topology)->order;
    const int32_t shown = view->everything || end - first <= WIDEST_GRID ? end : first + 10;
    int column = fprintf(out, "  %-7s", label);
    for (int32_t k = first; k < shown; k++) {
        const char *name = cotree_topology_branch(view->topology, order[k]).name;
        if (k > first && column + text_width(name) >= LINE_WIDTH)
            column = fprintf(out, "\n%9s", "") - 1;
        fprintf(out, " %s", name);
        column += 1 + text_width(name);
    }
    if (shown < end)
        fprintf(out, " and %s more", grouped(end - shown).text);
    fputs(first == end ? " (none)\n" : "\n", out);
}

static void print_grid(FILE *out, const cotree_signed_matrix *m)
{
    text_table table = text_table_new(m->columns + 1, "lr");
    text_table_add(&table, "");
    text_table_add_all(&table, m->column_names, m->columns);
    for (int32_t i = 0; i < m->rows; i++) {
        text_table_add(&table, m->row_names[i]);
        for (int32_t j = 0; j < m->columns; j++)
            text_table_add(&table, phrase_of("%2d", signed_entry(m, i, j)).text);
    }
    text_table_print(&table, out);
}

static void print_columns(FILE *out, const cotree_signed_matrix *m)
{
    for (int32_t j = 0; j < m->columns; j++) {
        fprintf(out, "  column %s:", m->column_names[j]);
        for (int32_t k = m->start[j]; k < m->start[j + 1]; k++)
            fprintf(out, " %c%s", m->sign[k] > 0 ? '+' : '-', m->row_names[m->row[k]]);
        fputc('\n', out);
    }
}

static void print_matrices(FILE *out, const topology_view *view)
{
    static const char *const titles[MATRIX_NAMES] = {
        "incidence, tree columns first", "essential incidence", "cutsets [1 D]", "loops [-Dᵗ 1]"};
    const cotree_topology_facts *facts = cotree_topology_describe(view->topology);
    const int32_t chords = facts->branches - facts->tree_size;
    bool after_matrix = true;
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++) {
        const cotree_signed_matrix *m = view->matrices[name];
        fprintf(out, "%s%s, %s: %s × %s, %s\n", m || after_matrix ? "\n" : "", matrix_letter(name),
                titles[name], grouped(name == COTREE_MATRIX_B ? chords : facts->tree_size).text,
                grouped(name == COTREE_MATRIX_D ? chords : facts->branches).text,
                counted(facts->nonzeros[name], "nonzero", "nonzeros").text);
        if (m && m->rows > 0 && m->columns > 0)
            (topology_is_small(view->topology) ? print_grid : print_columns)(out, m);
        after_matrix = m != NULL;
    }
}

void print_topology(FILE *out, const topology_view *view)
{
    const cotree_topology_facts *facts = cotree_topology_describe(view->topology);
    const bool in_full = view->everything || topology_is_small(view->topology);
    print_circuit_heading(out, view->circuit);
    fprintf(out, "%s: %s, %s, ", facts->at_dc ? "At DC" : "With L and C as they are",
            counted(facts->nodes, "node", "nodes").text,
            counted(facts->branches, "branch", "branches").text);
    if (facts->pieces > 1)
        fprintf(out, "%s pieces with the references", grouped(facts->pieces).text);
    else
        fputs("reference node", out);
    for (int32_t k = 0; k < facts->pieces && (in_full || k < 10); k++)
        fprintf(out, " %s", cotree_topology_node(view->topology, facts->references[k]));
    fputs(in_full || facts->pieces <= 10 ? "\n" : " ...\n", out);
    print_counts(out, view);
    if (in_full || view->with_mdgc) {
        fputs("\nCoded graph (MDGC)\n", out);
        print_coded_graph(out, view->topology, NULL);
    }
    fprintf(out, "\nThe %s tree is %s\n", facts->rule,
            facts->normal ? "normal"
            : strcmp(facts->rule, "listed") == 0
                ? "not normal"
                : "not normal, and no tree is: see 'cotree check'");
    print_branch_list(out, view, "tree", 0, facts->tree_size);
    print_branch_list(out, view, "cotree", facts->tree_size, facts->branches);
    print_matrices(out, view);
    if (!in_full)
        fputs("\n--matrix picks matrices to print; --all or --format json gives everything.\n",
              out);
}
