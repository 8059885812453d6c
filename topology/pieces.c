/* The connected pieces of a graph, and a reference node in each. Every analysis needs these, and
 * the nodal ones need nothing else of the graph, so no igraph graph is built for them. */
#include "support/disjoint_sets.h"
#include "support/memory.h"
#include "topology/graph.h"

/* In the order of their first nodes. */
static void number_pieces(graph *g)
{
    int32_t *sets = g->row_of_node;
    for (int32_t b = 0; b < g->branches; b++)
        sets_join(sets, g->branch[b].from, g->branch[b].to);
    for (int32_t node = 0; node < g->nodes; node++)
        g->piece_of_node[node] = NONE;
    for (int32_t node = 0; node < g->nodes; node++) {
        int32_t *piece = &g->piece_of_node[sets_find(sets, node)];
        if (*piece == NONE)
            *piece = g->pieces++;
        g->piece_of_node[node] = *piece;
    }
}

cotree_status graph_find_pieces(graph *g)
{
    TRY_NEW(g->piece_of_node, g->nodes);
    TRY_NEW(g->row_of_node, g->nodes);
    number_pieces(g);
    TRY_NEW(g->reference, g->pieces);
    for (int32_t node = 0; node < g->circuit->facts.nodes; node++)
        g->reference[g->piece_of_node[node]] = node;
    const int32_t ground = g->circuit->reference;
    if (ground != NONE)
        g->reference[g->piece_of_node[ground]] = ground;
    for (int32_t node = 0, row = 0; node < g->nodes; node++)
        g->row_of_node[node] = g->reference[g->piece_of_node[node]] == node ? NONE : row++;
    return COTREE_OK;
}
