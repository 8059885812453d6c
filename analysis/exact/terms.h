/* Equations as the list of their terms, to which each kind of arithmetic gives its own values. */
#ifndef ANALYSIS_EXACT_TERMS_H
#define ANALYSIS_EXACT_TERMS_H

#include "formulations/formulation.h"

/* Row `row` has (the term at s = 1)·s^power·(unknown `column`). */
typedef struct {
    int32_t row, column;
    term term;
    int32_t power;
} placed_term;

/* A square matrix with a border. Column `order` holds the constants, so that the matrix times
 * [x; 1] is zero in the rows before `order`; row `order` may hold an output. */
typedef struct {
    int32_t order;
    placed_term *items; /* one place may have several */
    int32_t count;
    int64_t capacity;
    int32_t *start; /* after terms_finish(): row i is items start[i] to start[i + 1] - 1 */
} term_matrix;

/* A sink that appends to `matrix`, with targets as rows and sources as columns. */
typedef struct {
    sink sink;
    const graph *graph;
    term_matrix *matrix;
    cotree_status status;
} term_recorder;

term_recorder terms_recorder(term_matrix *m, const graph *g);

cotree_status terms_add(term_matrix *m, placed_term added);

/* Sorts by row. A row or column CONSTANT becomes `order`. */
cotree_status terms_finish(term_matrix *m, int32_t order);

/* The plan's equations, finished. Free them whatever the status. */
cotree_status terms_of_plan(term_matrix *m, const plan *p);

void terms_free(term_matrix *m);

#endif
