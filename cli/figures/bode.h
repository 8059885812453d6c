/* The Bode plot of a sweep: magnitude in decibels and unwrapped phase, against frequency. */
#ifndef CLI_FIGURES_BODE_H
#define CLI_FIGURES_BODE_H

#include "figures/canvas.h"

enum {
    BODE_MOST_PROBES = 8
};

/* Draws the first BODE_MOST_PROBES probes, and says so if there are more. Points without a value
 * are gaps. Only the frequencies, probes and values of `sweep` are read. */
exit_code draw_bode(const figure_target *target, const cotree_sweep_facts *sweep);

/* What to show where the user names no probe: v(out) if there is such a node, else the first
 * potentials. */
typedef struct {
    const char *const *list; /* ends in NULL */
} bode_probes;

bode_probes choose_bode_probes(const cotree_circuit *circuit, const cotree_topology *topology);
void bode_probes_free(bode_probes probes);

#endif
