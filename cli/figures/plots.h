/* The kinds of `cotree plot`. Each gathers its numbers, from circuits or from the JSON of another
 * command, and draws them. */
#ifndef CLI_FIGURES_PLOTS_H
#define CLI_FIGURES_PLOTS_H

#include "figures/trend.h"

typedef struct {
    const invocation *call;
    figure_target target;
    const char *const *inputs;
    int input_count;
    const char *source; /* of a transfer function, or NULL */
    trend_measure measure;
    trend_variable variable;
} plot_request;

exit_code plot_patterns(const plot_request *request);
exit_code plot_bode(const plot_request *request);
exit_code plot_roots(const plot_request *request);
exit_code plot_convergence(const plot_request *request);
exit_code plot_trend(const plot_request *request);

/* The list in cli/commands/plot.c, for --help. */
const cotree_method *plot_kind(int32_t index);

#endif
