/* A circuit's order, index, natural frequencies and stability as text and as JSON. */
#ifndef CLI_RENDER_MODES_H
#define CLI_RENDER_MODES_H

#include "render/roots.h"

/* Unless `everything`, long lists are cut short. */
void print_modes(FILE *out, const cotree_circuit *circuit, const cotree_modes_facts *facts,
                 bool everything);
void write_modes_json(FILE *out, const cotree_circuit *circuit, const cotree_modes_facts *facts);

#endif
