/* A rational solution as text and as JSON. */
#ifndef CLI_RENDER_EXACT_H
#define CLI_RENDER_EXACT_H

#include "render/json.h"
#include "render/text.h"

typedef struct {
    const cotree_circuit *circuit;
    const cotree_exact *exact;
    bool peak;
    bool everything; /* else long lists and long fractions are cut short */
} exact_view;

void print_exact(FILE *out, const exact_view *view);
void write_exact_json(FILE *out, const exact_view *view);

/* After a blank line, each as "Note: ...". */
void print_notes(FILE *out, const char *const *notes, int32_t count);

#endif
