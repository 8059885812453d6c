/* The graph as a picture: the tree solid, the chords dashed, and the findings in colour. */
#ifndef CLI_RENDER_DRAWING_H
#define CLI_RENDER_DRAWING_H

#include "command.h"

typedef struct {
    const cotree_circuit *circuit;
    const cotree_topology *topology;
    const cotree_diagnosis *diagnosis; /* may be NULL */
    bool everything;                   /* else a large graph is cut down to its findings */
    bool errors_only;                  /* and no verdict in the caption */
} drawing_view;

void print_drawing_dot(FILE *out, const drawing_view *view);

/* Laid out by Graphviz. The text starts at "<svg", and the caller frees it. */
exit_code drawing_svg(const drawing_view *view, char **svg);

/* To the results, as the call's format says: FORMAT_DOT or FORMAT_SVG. */
exit_code write_drawing(const invocation *call, const drawing_view *view);

/* The same for `topology`, with the errors that the circuit has where its codes hold. */
exit_code write_topology_drawing(const invocation *call, const cotree_circuit *circuit,
                                 const cotree_topology *topology);

#endif
