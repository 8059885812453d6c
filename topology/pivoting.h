/* The normal tree as a reader finds it by hand: Gauss-Jordan elimination on the incidence matrix.
 */
#ifndef TOPOLOGY_PIVOTING_H
#define TOPOLOGY_PIVOTING_H

#include "topology/graph.h"

enum {
    MAX_PIVOTING_BRANCHES = 200
};

/* Reduces A, its columns in the textbook's order, and shows `observe` each step. The pivot columns
 * are the tree, and the others end as the columns of D. O(n²·l); TOO_LARGE past the limit above. */
cotree_status pivot_incidence(const graph *g, cotree_step_observer *observe, void *context);

#endif
