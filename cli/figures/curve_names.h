/* Which curve a result of `compare` belongs to. */
#ifndef CLI_FIGURES_CURVE_NAMES_H
#define CLI_FIGURES_CURVE_NAMES_H

#include "tables/columns.h"

/* What it takes to tell the methods in a set apart. */
typedef struct {
    bool formulation, tree, solver;
} curve_naming;

curve_naming choose_naming(const result_set *set);

/* Such as "hybrid, short tree". */
phrase curve_name(curve_naming naming, const result_row *row);

#endif
