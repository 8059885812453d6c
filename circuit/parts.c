#include "circuit/parts.h"

#include <string.h>

#include "support/memory.h"

static cotree_status add_named(cotree_circuit *circuit, assembly *a, const char *name, element part)
{
    const size_t length = strlen(name);
    element *last = &circuit->elements[a->last];
    part.from = circuit->elements[a->whole].from;
    part.to = last->to;
    if (part.role == PART_ADDS_VOLTAGE) {
        if (names_find(&circuit->node_names, name, length) != NONE)
            return FAIL_AT(COTREE_BAD_INPUT, circuit, part.at,
                           "the node name %s is needed for a node inside that element", name);
        TRY(circuit_node(circuit, name, length, &part.from));
        last->to = part.from;
        a->last = circuit->facts.elements;
    }
    return circuit_add(circuit, name, length, &part);
}

cotree_status assembly_add(cotree_circuit *circuit, assembly *a, const char *what,
                           element_role role, element part)
{
    char *name = memory_format("%s#%s", circuit->element_names.text[a->whole], what);
    if (!name)
        return COTREE_NO_MEMORY;
    part.role = (uint8_t)role;
    const cotree_status status = add_named(circuit, a, name, part);
    free(name);
    return status;
}
