/* The pivoting, for a reader who follows by hand. Rows are counted from 1. */
#include "render/text.h"
#include "render/topology.h"

typedef struct {
    FILE *out;
    const cotree_topology *topology;
    int32_t column; /* whose heading has been printed */
    bool changed;   /* since the matrix was last printed */
} narrator;

static void print_state(narrator *n, const cotree_step *step)
{
    text_table table = text_table_new(step->columns + 1, "lr");
    text_table_add(&table, "");
    for (int32_t j = 0; j < step->columns; j++)
        text_table_add(&table, cotree_topology_branch(n->topology, step->branches[j]).name);
    const int8_t *entry = step->entries;
    for (int32_t i = 0; i < step->rows; i++) {
        const char *node = cotree_topology_node(n->topology, step->nodes[i]);
        const bool start = step->kind == COTREE_STEP_START;
        text_table_add(&table, phrase_of(start ? "row %d, node %s" : "  row %d", i + 1, node).text);
        for (int32_t j = 0; j < step->columns; j++)
            text_table_add(&table, phrase_of("%2d", *entry++).text);
    }
    text_table_print(&table, n->out);
    n->changed = false;
}

static void narrate(void *context, const cotree_step *step)
{
    narrator *n = context;
    if (step->kind == COTREE_STEP_START) {
        fputs("\nThe MDGC, sorted by code\n", n->out);
        print_coded_graph(n->out, n->topology, step->branches);
        fputs("\nThe incidence matrix in that order, without the reference\n", n->out);
        print_state(n, step);
        return;
    }
    const char *name = cotree_topology_branch(n->topology, step->branches[step->column]).name;
    if (step->column != n->column)
        fprintf(n->out, "\nColumn %s\n", name);
    n->column = step->column;
    const int row = step->row + 1, other = step->other_row + 1;
    if (step->kind == COTREE_STEP_SWAP)
        fprintf(n->out, "  swap rows %d and %d\n", row, other);
    else if (step->kind == COTREE_STEP_NEGATE)
        fprintf(n->out, "  negate row %d\n", row);
    else if (step->kind == COTREE_STEP_ADD)
        fprintf(n->out, "  add row %d to row %d\n", other, row);
    else if (step->kind == COTREE_STEP_SUBTRACT)
        fprintf(n->out, "  subtract row %d from row %d\n", other, row);
    else if (step->kind == COTREE_STEP_CHORD)
        fprintf(n->out, "  no pivot is left: %s is a chord\n", name);
    else
        fprintf(n->out, "  pivot in row %d: %s is in the tree\n", row, name);
    n->changed = n->changed || step->kind < COTREE_STEP_PIVOT;
    if (step->kind == COTREE_STEP_PIVOT && n->changed && topology_is_small(n->topology))
        print_state(n, step);
}

cotree_status print_pivoting(FILE *out, const cotree_topology *topology)
{
    narrator n = {out, topology, -1, false};
    const cotree_status status = cotree_topology_pivot(topology, narrate, &n);
    if (status == COTREE_OK)
        fputs("\nThe columns of the chords now hold D.\n", out);
    return status;
}
