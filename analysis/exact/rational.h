/* A formulation's equations solved in rational arithmetic. */
#ifndef ANALYSIS_EXACT_RATIONAL_H
#define ANALYSIS_EXACT_RATIONAL_H

#include "analysis/exact/values.h"
#include "formulations/formulation.h"

enum {
    MOST_RATIONAL_UNKNOWNS = 2000 /* real ones: a complex unknown is two */
};

/* Fills every slot, from zero, at the given s. The circuit is known to be regular. */
cotree_status rational_solve(const plan *p, const exact_values *v, const gaussian *s,
                             gaussian *slots);

#endif
