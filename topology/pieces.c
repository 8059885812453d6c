/* The connected pieces of a graph, and a reference node in each. */
#include "support/memory.h"
#include "topology/graph.h"
#include "topology/igraph_calls.h"

cotree_status graph_find_pieces(graph *g)
{
    TRY_NEW(g->piece_of_node, g->nodes);
    TRY_NEW(g->row_of_node, g->nodes);
    TRY(find_components(g, NULL, g->branches, g->piece_of_node, &g->pieces));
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
