/* A transfer function as text, LaTeX and JSON. */
#ifndef CLI_RENDER_TRANSFER_H
#define CLI_RENDER_TRANSFER_H

#include "render/formula.h"
#include "render/roots.h"

typedef struct {
    const cotree_circuit *circuit;
    const cotree_transfer_facts *facts;
    bool everything; /* else the text rounds long coefficients and counts long sums */
} transfer_view;

void print_transfer(FILE *out, const transfer_view *view);
void write_transfer_json(FILE *out, const transfer_view *view);

/* A fragment that needs no package. */
void write_transfer_latex(FILE *out, const transfer_view *view);

static inline formula_style transfer_style(const cotree_transfer_facts *facts, notation how)
{
    return (formula_style){how, facts->symbol_count, facts->symbols, NULL};
}

/* "Ω", "S", or "" for a gain. */
static inline const char *transfer_unit(const cotree_transfer_facts *facts)
{
    if (facts->input_is_current == facts->probe_is_current)
        return "";
    return facts->input_is_current ? "Ω" : "S";
}

#endif
