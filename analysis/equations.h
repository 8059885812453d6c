/* What stands behind the public cotree_equations. */
#ifndef ANALYSIS_EQUATIONS_H
#define ANALYSIS_EQUATIONS_H

#include "analysis/route.h"

struct cotree_equations {
    cotree_equations_facts facts;
    problem task;
    route route;
    cotree_complex *values, *right_side;
    char **names;        /* of the unknowns, then of the rows */
    const char **blocks; /* likewise */
};

#endif
