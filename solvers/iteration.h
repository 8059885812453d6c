/* What the iterative solvers share: the stopping rule, the history and a little vector algebra. */
#ifndef SOLVERS_ITERATION_H
#define SOLVERS_ITERATION_H

#include "solvers/method.h"

/* The first member of an iterative method's state. The right side is scaled to ‖b‖₂ = 1, so the
 * norm of a residual is already relative. */
typedef struct {
    const char *name;
    const sparse_matrix *a;
    const cotree_options *options;
    double tolerance;
    int32_t limit, count;
    double *b, *x, *residual, *bound;
    double *extra; /* the vectors that the method asked for */
    double *history;
    int64_t history_capacity;
} iteration;

/* Improves `x`, given its `residual`, which it may overwrite. It calls iteration_record() at least
 * once. */
typedef cotree_status iteration_pass(void *state);

/* The memory for `extra` vectors of the method's own, and the shared ones. */
double iteration_bytes(const sparse_matrix *a, int32_t extra);

/* NOT_APPLICABLE if the diagonal has a zero. */
cotree_status iteration_prepare(iteration *it, const char *name, const solver_problem *problem,
                                int32_t extra);

/* Starts from x = 0 and repeats `pass` until b - A·x, computed afresh, is small enough. FAILED if
 * it diverges or reaches the limit, or, for a method whose every pass should gain, stalls. */
typedef enum {
    PASSES_MAY_LOSE,
    PASSES_MUST_GAIN
} iteration_progress;
cotree_status iteration_run(iteration *it, iteration_pass *pass, iteration_progress progress,
                            double *b_then_x);

/* Counts one iteration, with the method's own idea of the residual's norm. */
cotree_status iteration_record(iteration *it, double residual);

/* Whether that norm is small enough, or the limit is reached. */
bool iteration_should_pause(const iteration *it);

/* As solver_method takes them. */
void iteration_statistics(const void *state, linear_statistics *statistics);
void iteration_release(void *state);

double *vector_extra(const iteration *it, int32_t index);
double vector_norm(const iteration *it, const double *x);
double complex vector_dot(const iteration *it, const double *x, const double *y); /* xᴴ·y */
void vector_copy(const iteration *it, const double *from, double *to);
void vector_scale(const iteration *it, double factor, double *x);
void vector_add(const iteration *it, double complex factor, const double *x, double *to);
void vector_multiply(const iteration *it, const double *x, double *product); /* A·x */

#endif
