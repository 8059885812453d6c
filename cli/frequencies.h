/* The frequencies of a sweep, and what to say of its points afterwards. */
#ifndef CLI_FREQUENCIES_H
#define CLI_FREQUENCIES_H

#include "command.h"

extern const option from_option, to_option, points_option, linear_option, frequency_list_option;

#define FREQUENCY_OPTIONS                                                                          \
    &from_option, &to_option, &points_option, &linear_option, &frequency_list_option

typedef struct {
    double *hertz;
    int32_t count;
} frequency_list;

/* From the options, else from the .ac card. `list` starts empty; free it whatever the result. */
exit_code choose_frequencies(const invocation *call, const cotree_circuit *circuit,
                             frequency_list *list);

/* Names the points that failed. A failed solver or a disagreement outranks a singular point. */
exit_code report_points(const cotree_sweep_facts *sweep);

#endif
