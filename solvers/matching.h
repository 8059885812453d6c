/* A good diagonal for a matrix that has zeros on its own. */
#ifndef SOLVERS_MATCHING_H
#define SOLVERS_MATCHING_H

#include "support/sparse.h"

/* The permutation whose entries (row_of_column[j], j) have the largest product, to within a factor
 * of two in each; those on the diagonal count 2^`diagonal_bonus` times their size. No scaling of
 * rows or columns changes that choice. SINGULAR if every product is zero. O(n·nonzeros·log n) at
 * worst, and near O(nonzeros) on circuits. */
cotree_status matching_find(const sparse_matrix *a, int diagonal_bonus, int32_t *row_of_column);

#endif
