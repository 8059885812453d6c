#include "analysis/exact/symbols.h"

#include <math.h>
#include <string.h>

#include "support/memory.h"

static bool has_a_value(const element *e)
{
    return e->kind <= COTREE_CAPACITOR || kind_is_controlled(e->kind);
}

static bool is_ordinary(const element *e)
{
    const double complex value = e->has_ac_resistance ? e->ac_magnitude : e->value;
    return value != 0 && isfinite(creal(value)) && isfinite(cimag(value));
}

static cotree_status choose_by_name(symbol_choice *choice, const cotree_circuit *circuit,
                                    const char *name, size_t length)
{
    const int32_t elements = circuit->facts.elements;
    if (names_equal("all", name, length)) {
        for (int32_t k = 0; k < elements; k++)
            choice->chosen[k] |=
                has_a_value(&circuit->elements[k]) && is_ordinary(&circuit->elements[k]);
        return COTREE_OK;
    }
    const int32_t found = names_find(&circuit->element_names, name, length);
    const int32_t pair = names_find(&circuit->coupling_names, name, length);
    if (found == NONE && pair == NONE)
        return FAIL(COTREE_BAD_INPUT, "there is no element '%.*s' to keep as a symbol", (int)length,
                    name);
    if (found != NONE && !has_a_value(&circuit->elements[found]))
        return FAIL(COTREE_BAD_INPUT,
                    "%s cannot be a symbol: it has no value that enters a transfer function",
                    circuit->element_names.text[found]);
    choice->chosen[found != NONE ? found : elements + pair] = true;
    return COTREE_OK;
}

static void make_ordinary(const symbol_choice *choice, cotree_circuit *circuit)
{
    for (int32_t k = 0; k < circuit->facts.elements; k++) {
        element *e = &circuit->elements[k];
        if (choice->chosen[k] && (!is_ordinary(e) || cimag(e->value) != 0)) {
            e->value = 1; /* so that the graph takes it for an ordinary branch */
            e->has_ac_resistance = false;
        }
    }
}

cotree_status symbols_choose_among(symbol_choice *choice, pencil *p, const char *const *names,
                                   int32_t count)
{
    cotree_circuit *circuit = &p->circuit;
    TRY_NEW(choice->chosen, (int64_t)circuit->facts.elements + circuit->facts.couplings);
    for (int32_t k = 0; k < count; k++)
        TRY(choose_by_name(choice, circuit, names[k], strlen(names[k])));
    make_ordinary(choice, circuit);
    return COTREE_OK;
}

cotree_status symbols_choose(symbol_choice *choice, pencil *p, const char *list)
{
    cotree_circuit *circuit = &p->circuit;
    TRY_NEW(choice->chosen, (int64_t)circuit->facts.elements + circuit->facts.couplings);
    for (list += strspn(list, ", "); *list; list += strspn(list, ", ")) {
        const size_t length = strcspn(list, ", ");
        TRY(choose_by_name(choice, circuit, list, length));
        list += length;
    }
    make_ordinary(choice, circuit);
    return COTREE_OK;
}

cotree_status symbols_number(symbol_choice *choice, pencil *p)
{
    const graph *g = p->task.graph;
    const cotree_circuit *circuit = &p->circuit;
    const bool *chosen = choice->chosen;
    TRY_NEW(p->symbol_at, (int64_t)g->branches + circuit->facts.couplings);
    for (int32_t k = 0; k < circuit->facts.elements; k++)
        if (chosen[k]) {
            TRY(texts_add(&choice->names, memory_format("%s", circuit->element_names.text[k])));
            p->symbol_at[g->branch_of_element[k]] = choice->names.count;
        }
    choice->first_mutual = choice->names.count;
    for (int32_t k = 0; k < circuit->facts.couplings; k++) {
        const coupling *pair = &circuit->couplings[k];
        if (chosen[circuit->facts.elements + k] || chosen[pair->first] || chosen[pair->second]) {
            TRY(texts_add(&choice->names, memory_format("M_%s", circuit->coupling_names.text[k])));
            p->symbol_at[g->branches + k] = choice->names.count;
        }
    }
    return COTREE_OK;
}

void symbols_free(symbol_choice *choice)
{
    free(choice->chosen);
    texts_free(&choice->names);
    *choice = (symbol_choice){0};
}
