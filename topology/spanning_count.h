/* The number of spanning trees, by the matrix-tree theorem: det(A·Aᵗ), in exact arithmetic. */
#ifndef TOPOLOGY_SPANNING_COUNT_H
#define TOPOLOGY_SPANNING_COUNT_H

#include "topology/graph.h"

enum {
    MAX_COUNTED_RANK = 400 /* the determinant is dense, and its cost grows as n⁴ */
};

/* As a newly allocated decimal. A graph in pieces has the product of their numbers. TOO_LARGE if a
 * tree has more branches than the limit above. */
cotree_status count_spanning_trees(const graph *g, char **decimal);

#endif
