/* One measure of `compare` against size, spread or frequency, with a curve for each method. */
#ifndef CLI_FIGURES_TREND_H
#define CLI_FIGURES_TREND_H

#include "figures/canvas.h"
#include "tables/records.h"

typedef enum {
    AGAINST_SIZE, /* the number of branches */
    AGAINST_SPREAD,
    AGAINST_FREQUENCY,
    AGAINST_WHAT_VARIES
} trend_variable;

typedef struct {
    const char *column; /* as tables name it */
    const char *label;  /* of the axis */
} trend_measure;

/* Circuits that differ in more than the variable and their seed get a panel each. Those that share
 * a point give it their median, and a whisker over their range. */
exit_code draw_trend(const figure_target *target, const result_set *set, trend_measure measure,
                     trend_variable variable);

#endif
