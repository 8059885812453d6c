/* A solution as text and as JSON. */
#ifndef CLI_RENDER_SOLUTION_H
#define CLI_RENDER_SOLUTION_H

#include "render/json.h"
#include "render/text.h"

typedef struct {
    const cotree_circuit *circuit;
    const cotree_solution *solution;
    bool peak;
    bool everything; /* else a long list gives way to its extremes */
} solution_view;

void print_solution(FILE *out, const solution_view *view);
void write_solution_json(FILE *out, const solution_view *view);

void json_put_residuals(json_stream *j, const cotree_residuals *residuals);

/* Only the digits that an estimated `error` leaves standing; "≈0" if there is none. */
phrase trusted_quantity(double value, double error, const char *unit);

/* What to pass it for a phasor: the real part at DC, else the modulus. A zero that has an error may
 * be a difference that cancelled, and is made to print as ≈0. */
double shown_size(cotree_complex z, bool at_dc, double error);

/* The same as a cell; a unit without a prefix is padded, so that numbers end in one column. */
void add_quantity(text_table *table, double value, double error, const char *unit);

/* The angle of `z` in degrees, or nothing if `error` leaves it open. */
phrase trusted_phase(cotree_complex z, double error);

#endif
