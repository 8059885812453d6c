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

typedef enum {
    ROW_NAME,
    ROW_NUMBER,
    ROW_CODE,
    ROW_FROM,
    ROW_TO,
    ROW_PARTNER /* and on */
} coded_row;

static void add_coded_cell(text_table *table, const cotree_topology *topology, int32_t b, int row)
{
    const cotree_coded_branch branch = cotree_topology_branch(topology, b);
    if (row == ROW_NAME)
        text_table_add(table, branch.name);
    else if (row == ROW_FROM || row == ROW_TO)
        text_table_add(table,
                       cotree_topology_node(topology, row == ROW_TO ? branch.to : branch.from));
    else if (row >= ROW_PARTNER)
        text_table_add(
            table,
            phrase_of("%d", cotree_topology_partner(topology, b, row - ROW_PARTNER) + 1).text);
    else
        text_table_add(table, phrase_of("%d", row == ROW_CODE ? branch.code : b + 1).text);
}

/* A wide MDGC is turned on its side. */
void print_coded_graph(FILE *out, const cotree_topology *topology, const int32_t *order)
{
    static const char *const heads[] = {"name", "branch", "code", "from", "to", "partner"};
    const int32_t branches = cotree_topology_describe(topology)->branches;
    int rows = ROW_PARTNER + 1;
    for (int32_t b = 0; b < branches; b++)
        if (ROW_PARTNER + cotree_topology_branch(topology, b).partners > rows)
            rows = ROW_PARTNER + cotree_topology_branch(topology, b).partners;
    const bool upright = topology_is_small(topology);
    text_table table = text_table_new(upright ? branches + 1 : rows, "lr");
    for (int64_t cell = 0; cell < (int64_t)rows * (branches + 1); cell++) {
        const int row = (int)(upright ? cell / table.columns : cell % table.columns);
        const int32_t k = (int32_t)(upright ? cell % table.columns : cell / table.columns) - 1;
        if (k < 0)
            text_table_add(&table, heads[row < ROW_PARTNER ? row : ROW_PARTNER]);
        else
            add_coded_cell(&table, topology, order ? order[k] : k, row);
    }
    text_table_print(&table, out);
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
        for (int32_t j = 0; j < m->columns; j++) {
            const char *cell = " 0";
            for (int32_t k = m->start[j]; k < m->start[j + 1]; k++)
                if (m->row[k] == i)
                    cell = m->sign[k] > 0 ? " 1" : "-1";
            text_table_add(&table, cell);
        }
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
    if (in_full) {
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
