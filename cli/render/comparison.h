/* A comparison of one circuit, as text and as JSON. */
#ifndef CLI_RENDER_COMPARISON_H
#define CLI_RENDER_COMPARISON_H

#include "render/json.h"

/* The trials side by side, then the verdict. */
void print_comparison(FILE *out, const cotree_circuit *circuit,
                      const cotree_comparison *comparison);

/* The members of the document, which the caller opens and closes. */
void json_put_comparison(json_stream *j, const cotree_circuit *circuit,
                         const cotree_comparison *comparison);

#endif
