/* Any bytes give either an error with a cause, or a sound circuit whose netlist reads back. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "circuit/circuit.h"

#ifndef FORMAT
#define FORMAT COTREE_SPICE
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void insist(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "not so: %s (last error: %s)\n", what, cotree_last_error());
        abort();
    }
}

static bool is_within(int32_t index, int32_t count)
{
    return index >= 0 && index < count;
}

static void check_elements(const cotree_circuit *circuit)
{
    const cotree_circuit_facts *facts = &circuit->facts;
    insist(facts->elements > 0, "there are elements");
    for (int32_t k = 0; k < facts->elements; k++) {
        const element *e = &circuit->elements[k];
        insist(is_within(e->from, facts->nodes) && is_within(e->to, facts->nodes), "nodes exist");
        insist(!isnan(creal(e->value)) && !isnan(cimag(e->value)), "a value is a number");
        if (kind_is_controlled(e->kind))
            insist(is_within(e->control, e->control_to == NONE ? facts->elements : facts->nodes),
                   "a control exists");
    }
}

static bool append(void *stream, const char *bytes, size_t length)
{
    return fwrite(bytes, 1, length, stream) == length;
}

static void check_reading_back(const cotree_circuit *circuit)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    insist(stream && cotree_circuit_write(circuit, append, stream) == COTREE_OK, "it is written");
    fclose(stream);
    cotree_circuit *again;
    insist(cotree_circuit_parse(text, length, "written", NULL, &again) == COTREE_OK, text);
    insist(again->facts.elements == circuit->facts.elements &&
               again->facts.couplings == circuit->facts.couplings &&
               again->facts.frequency_count == circuit->facts.frequency_count,
           "the counts read back");
    for (int32_t k = 0; k < circuit->facts.elements; k++) {
        const element *a = &circuit->elements[k], *b = &again->elements[k];
        insist(a->kind == COTREE_CONDUCTANCE || a->value == b->value, "a value reads back");
        insist(strcmp(circuit->node_names.text[a->to], again->node_names.text[b->to]) == 0 &&
                   strcmp(circuit->element_names.text[k], again->element_names.text[k]) == 0,
               "the names read back");
    }
    cotree_circuit_free(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const cotree_read_options options = {.size = sizeof options, .format = FORMAT};
    cotree_circuit *circuit, *equivalent;
    if (cotree_circuit_parse((const char *)bytes, length, "input", &options, &circuit) !=
        COTREE_OK) {
        insist(!circuit && *cotree_last_error(), "a refusal has a cause");
        return 0;
    }
    check_elements(circuit);
    if (circuit->facts.has_values && circuit->facts.frequency_count < 1000)
        check_reading_back(circuit);
    for (int model = COTREE_COUPLING_SERIES;
         circuit->facts.couplings > 0 && model <= COTREE_COUPLING_PARALLEL; model++) {
        if (cotree_circuit_replace_couplings(circuit, model, &equivalent) == COTREE_OK)
            check_elements(equivalent);
        cotree_circuit_free(equivalent);
    }
    cotree_circuit_free(circuit);
    return 0;
}
