/* The principal partition (Kishi and Kajitani) of the passive graph, which is the graph with
 * voltage sources contracted and current sources deleted. Node analysis within a set S of branches
 * and loop analysis outside it take rank(S) + nullity(G/S) unknowns. The least such number is the
 * topological degree of freedom. */
#ifndef TOPOLOGY_PARTITION_H
#define TOPOLOGY_PARTITION_H

#include "topology/graph.h"

/* The `rule` of a tree that is made to fit a partition. */
#define PARTITION_TREE "partition"

typedef enum {
    ALL_PASSIVE_BRANCHES,
    UNCOUPLED_BRANCHES /* the coupled coils are deleted too, and so are never in S */
} partition_scope;

/* Marks the smallest S that attains the least in `dense`, by branch, unless that is NULL. Near
 * linear on most graphs and O(n·l) at worst: TOO_LARGE once the search has taken 10⁹ steps. */
cotree_status find_partition(const graph *g, partition_scope scope, bool *dense,
                             cotree_freedom *freedom);

#endif
