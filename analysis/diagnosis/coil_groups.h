/* Coils that couplings join, directly or through others. A group's inductance matrix is √L·K·√L,
 * where K has 1 on its diagonal and the coupling factors off it, so the two are definite together.
 */
#ifndef ANALYSIS_DIAGNOSIS_COIL_GROUPS_H
#define ANALYSIS_DIAGNOSIS_COIL_GROUPS_H

#include "circuit/circuit.h"

/* An entry of K. Each coupling gives two, and each coil one on the diagonal. */
typedef struct {
    int32_t group, column, row; /* the last two are elements */
    int32_t card;               /* the coupling, or NONE on the diagonal */
} coil_entry;

/* A stretch of entries, sorted by each of their fields in turn. */
typedef struct {
    const coil_entry *first, *end;
} coil_group;

typedef cotree_status coil_group_visitor(void *context, coil_group group);

cotree_status visit_coil_groups(const cotree_circuit *circuit, coil_group_visitor *visit,
                                void *context);

/* Whether every eigenvalue of K is above `bound`, to within rounding. */
cotree_status coil_group_exceeds(const cotree_circuit *circuit, coil_group group, double bound,
                                 bool *exceeds);

#endif
