/* Coupled coils as plain coils with controlled sources for parts. */
#include <string.h>

#include "circuit/inductance.h"
#include "circuit/parts.h"
#include "support/memory.h"

typedef struct {
    const cotree_circuit *source;
    cotree_circuit *made;
    cotree_coupling_model model;
    coil_matrix mutuals, inverse;
    int32_t *moved;   /* by element of the source: where it is now */
    int32_t *ammeter; /* by coil of the source: the part that its partners sense */
} replacement;

static cotree_status copy_names(const name_table *names, name_table *copy)
{
    for (int32_t k = 0, index; k < names->count; k++)
        TRY(names_intern(copy, names->text[k], strlen(names->text[k]), &index));
    return COTREE_OK;
}

/* All but the elements and the couplings. */
static cotree_status copy_frame(const cotree_circuit *source, cotree_circuit *made)
{
    const cotree_circuit_facts *facts = &source->facts;
    for (int32_t k = 0; k < facts->message_count; k++) /* while there is no source to prefix */
        TRY(circuit_remark(made, (location){0, 0}, facts->messages[k]));
    TRY(circuit_set_source(made, facts->source));
    TRY(circuit_set_frequencies(made, facts->frequencies, facts->frequency_count));
    TRY(copy_names(&source->files, &made->files));
    TRY(copy_names(&source->node_names, &made->node_names));
    made->reference = source->reference;
    made->facts.nodes = facts->nodes;
    made->facts.hash = facts->hash;
    made->facts.has_values = facts->has_values;
    made->facts.has_operating_point = facts->has_operating_point;
    return COTREE_OK;
}

static cotree_status copy_decimal(const replacement *r, number_slot slot, int32_t old, int32_t now)
{
    const char *decimal = circuit_kept_decimal(r->source, slot, old);
    return decimal ? circuit_keep_decimal(r->made, slot, now, decimal) : COTREE_OK;
}

static cotree_status copy_element(const replacement *r, int32_t k)
{
    const char *name = r->source->element_names.text[k];
    element copy = r->source->elements[k];
    r->moved[k] = r->made->facts.elements;
    const int64_t row = coil_matrix_row(&r->inverse, k);
    if (row == r->inverse.count || r->inverse.entries[row].coil != k)
        TRY(copy_decimal(r, NUMBER_VALUE, k, r->moved[k]));
    TRY(copy_decimal(r, NUMBER_AC_MAGNITUDE, k, r->moved[k]));
    return circuit_add(r->made, name, strlen(name), &copy);
}

/* Its `control` is the partner in the source, until connect_controls(). */
static cotree_status add_series_source(const replacement *r, assembly *a, coil_entry mutual)
{
    const location at = r->source->elements[mutual.coil].at;
    if (r->ammeter[mutual.coil] == 0) {
        r->ammeter[mutual.coil] = r->made->facts.elements;
        TRY(assembly_add(r->made, a, "ammeter", PART_ADDS_VOLTAGE,
                         element_new(COTREE_VOLTAGE_SOURCE, 0, at)));
    }
    element part = element_new(COTREE_CCVS, mutual.value, at);
    part.order = 1;
    part.control = mutual.partner;
    return assembly_add(r->made, a, r->source->element_names.text[mutual.partner],
                        PART_ADDS_VOLTAGE, part);
}

/* It spans the coil alone, without any resistance in series with that. */
static cotree_status add_parallel_source(const replacement *r, coil_entry inverse)
{
    assembly coil = {r->moved[inverse.coil], r->moved[inverse.coil]};
    if (inverse.partner == inverse.coil) {
        r->made->elements[coil.whole].value = 1 / inverse.value;
        return COTREE_OK;
    }
    element part = element_new(COTREE_VCCS, inverse.value, r->source->elements[inverse.coil].at);
    part.order = -1;
    part.control = r->source->elements[inverse.partner].from;
    part.control_to = r->source->elements[inverse.partner].to;
    return assembly_add(r->made, &coil, r->source->element_names.text[inverse.partner],
                        PART_ADDS_CURRENT, part);
}

static cotree_status copy_whole(const replacement *r, int32_t whole, int32_t end)
{
    assembly a = {r->made->facts.elements, r->made->facts.elements};
    for (int32_t k = whole; k < end; k++) {
        TRY(copy_element(r, k));
        if (r->source->elements[k].role == PART_ADDS_VOLTAGE)
            a.last = r->moved[k];
    }
    const bool in_series = r->model == COTREE_COUPLING_SERIES;
    const coil_matrix *m = in_series ? &r->mutuals : &r->inverse;
    for (int64_t k = coil_matrix_row(m, whole); k < m->count && m->entries[k].coil == whole; k++)
        TRY(in_series ? add_series_source(r, &a, m->entries[k])
                      : add_parallel_source(r, m->entries[k]));
    return COTREE_OK;
}

static void connect_controls(const replacement *r)
{
    for (int32_t k = 0, next_old = 0; k < r->made->facts.elements; k++) {
        element *e = &r->made->elements[k];
        const bool is_old = next_old < r->source->facts.elements && r->moved[next_old] == k;
        next_old += is_old;
        if (kind_is_controlled(e->kind) && e->control_to == NONE)
            e->control = is_old ? r->moved[e->control] : r->ammeter[e->control];
    }
}

static cotree_status copy_couplings(const replacement *r)
{
    for (int32_t k = 0; k < r->source->facts.couplings; k++) {
        const char *name = r->source->coupling_names.text[k];
        TRY(copy_decimal(r, NUMBER_COUPLING, k, k));
        TRY(circuit_couple(r->made, name, strlen(name), &r->source->couplings[k]));
    }
    return COTREE_OK;
}

static cotree_status replace(replacement *r)
{
    const cotree_circuit *source = r->source;
    if (r->model != COTREE_COUPLING_DIRECT)
        TRY(inductance_mutuals(source, &r->mutuals));
    if (r->model == COTREE_COUPLING_PARALLEL)
        TRY(inductance_invert(source, &r->mutuals, &r->inverse));
    TRY_NEW(r->moved, source->facts.elements);
    TRY_NEW(r->ammeter, source->facts.elements);
    TRY(cotree_circuit_new(source->facts.title, &r->made));
    TRY(copy_frame(source, r->made));
    for (int32_t whole = 0, end; whole < source->facts.elements; whole = end) {
        end = circuit_parts_end(source, whole);
        TRY(copy_whole(r, whole, end));
    }
    connect_controls(r);
    return r->model == COTREE_COUPLING_DIRECT ? copy_couplings(r) : COTREE_OK;
}

cotree_status cotree_circuit_replace_couplings(const cotree_circuit *circuit,
                                               cotree_coupling_model model,
                                               cotree_circuit **equivalent)
{
    if (equivalent)
        *equivalent = NULL;
    if (!circuit || !equivalent || model > COTREE_COUPLING_PARALLEL)
        return FAIL(COTREE_BAD_INPUT, "an equivalent needs a circuit, a model and a place");
    replacement r = {.source = circuit, .model = model};
    const cotree_status status = replace(&r);
    if (status == COTREE_OK)
        *equivalent = r.made;
    else
        cotree_circuit_free(r.made);
    free(r.mutuals.entries);
    free(r.inverse.entries);
    free(r.moved);
    free(r.ammeter);
    return status;
}
