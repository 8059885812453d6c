/* Sparsity patterns, side by side. A large matrix is binned, so the figure's size is bounded. */
#ifndef CLI_FIGURES_PATTERN_H
#define CLI_FIGURES_PATTERN_H

#include "figures/canvas.h"

enum {
    PATTERN_CELLS = 80, /* along a side, at most */
    PATTERN_RULES = 12
};

/* Where a side's blocks meet. */
typedef struct {
    int32_t at[PATTERN_RULES];
    int count;
} block_rules;

typedef struct {
    char name[64];
    const char *source; /* a file to name above it, or NULL */
    int32_t order;
    int32_t bin; /* the rows, and the columns, that one cell covers */
    int64_t nonzeros;
    block_rules row_rules, column_rules;
    int64_t counts[PATTERN_CELLS][PATTERN_CELLS];
} pattern;

/* Starts an empty pattern. `tree` may be empty. The blocks name each row and column, or are NULL.
 */
void pattern_start(pattern *p, const char *formulation, const char *tree, int32_t order,
                   const char *const *row_blocks, const char *const *column_blocks);
void pattern_add(pattern *p, int32_t row, int32_t column);

void pattern_of_system(pattern *p, const cotree_equations_facts *system);

exit_code draw_patterns(const figure_target *target, const pattern *patterns, int count);

#endif
