/* What a drawing shows of each node and branch. */
#ifndef CLI_RENDER_DRAWING_EXCERPT_H
#define CLI_RENDER_DRAWING_EXCERPT_H

#include "render/drawing.h"

/* The later ones prevail. */
typedef enum {
    MARK_HIDDEN,
    MARK_PLAIN,
    MARK_WARNING,
    MARK_SINGULAR,
    MARK_CUTSET,
    MARK_LOOP,
    MARK_COUNT
} drawing_mark;

typedef struct {
    uint8_t *of_node, *of_branch; /* each a drawing_mark */
    bool *goes_on;                /* by node: it has branches that are hidden */
    int32_t branches;             /* shown */
    bool has_mark[MARK_COUNT];
} excerpt;

/* All of a small graph. Of a large one the findings and their neighbourhood or, if there are none,
 * that of the reference. */
excerpt excerpt_new(const drawing_view *view);
void excerpt_free(excerpt *e);

#endif
