/* The residual of each iterative solver, iteration by iteration. */
#ifndef CLI_FIGURES_CONVERGENCE_H
#define CLI_FIGURES_CONVERGENCE_H

#include "figures/canvas.h"
#include "tables/records.h"

/* With a panel for each record that has a history. */
exit_code draw_convergence(const figure_target *target, const result_set *set);

#endif
