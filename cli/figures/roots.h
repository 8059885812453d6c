/* Poles and zeros in the complex plane. */
#ifndef CLI_FIGURES_ROOTS_H
#define CLI_FIGURES_ROOTS_H

#include "figures/canvas.h"

typedef struct {
    const char *name;       /* in the legend */
    cotree_complex *values; /* in rad/s; a multiple root is repeated */
    int32_t count;
} root_set;

/* Roots whose sizes span more than three decades are drawn on signed logarithmic axes. */
exit_code draw_roots(const figure_target *target, root_set poles, root_set zeros);

#endif
