/* Whether a circuit has exactly one solution. It is asked before any number is computed, because a
 * factorization in floating point can pass over a pivot that is only rounding error. */
#ifndef ANALYSIS_VERDICT_H
#define ANALYSIS_VERDICT_H

#include "analysis/problem.h"

/* OK or SINGULAR. */
cotree_status require_unique_solution(const problem *task);

#endif
