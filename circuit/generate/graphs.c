/* Resistor networks at the extremes of sparsity. */
#include "circuit/generate/families.h"

/* Node k hangs from node k/2. */
void generate_tree(netlist *n, int64_t size)
{
    n->out = size;
    netlist_input(n);
    for (int64_t k = 1; k <= size && !n->failed; k++) {
        netlist_element(n, 'R', k == 1 ? NODE_IN : k / 2, k, KILO);
        if (2 * k > size)
            netlist_element(n, 'R', k, GROUND, KILO);
    }
}

static void join_all_pairs(netlist *n, int64_t first, int64_t count)
{
    for (int64_t from = first; from < first + count && !n->failed; from++)
        for (int64_t to = from + 1; to < first + count && !n->failed; to++)
            netlist_element(n, 'R', from, to, KILO);
}

void generate_complete(netlist *n, int64_t size)
{
    netlist_terminals(n, size, KILO);
    join_all_pairs(n, 1, size);
}

enum {
    CLUSTER_NODES = 6,
    PATH_BRANCHES = 8,
    CLUSTER_PERIOD = CLUSTER_NODES + PATH_BRANCHES - 1
};

/* A cluster takes 5 voltages or 10 loop currents, and a path 8 voltages or no current of its own.
 * So nodal analysis has 13N - 7 unknowns, loop analysis 10N + 1, and the best hybrid 5N + 1. */
void generate_clusters(netlist *n, int64_t size)
{
    const int64_t last = (size - 1) * CLUSTER_PERIOD + CLUSTER_NODES;
    netlist_terminals(n, last, KILO);
    for (int64_t first = 1; first < last && !n->failed; first += CLUSTER_PERIOD) {
        join_all_pairs(n, first, CLUSTER_NODES);
        const int64_t leaving = first + CLUSTER_NODES - 1;
        for (int64_t node = leaving; node < leaving + PATH_BRANCHES && node < last; node++)
            netlist_element(n, 'R', node, node + 1, KILO);
    }
}
