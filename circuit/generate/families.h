/* The families. Each writes its element cards, and stops early once the writer has failed. */
#ifndef CIRCUIT_GENERATE_FAMILIES_H
#define CIRCUIT_GENERATE_FAMILIES_H

#include "circuit/generate/netlist.h"

typedef void family_writer(netlist *n, int64_t size);

family_writer generate_ladder, generate_rlc_ladder, generate_bus, generate_filters;   /* chains.c */
family_writer generate_grid, generate_rlc_grid, generate_grid3d, generate_power_grid; /* grids.c */
family_writer generate_tree, generate_complete, generate_clusters;                    /* graphs.c */
family_writer generate_random;                                                        /* random.c */

#endif
