#include "formulations/laws.h"

#include <math.h>

static term single(factor_kind kind, int32_t index)
{
    return term_of(1, factor_of(kind, index), 0);
}

static bool value_is_impedance(const graph *g, int32_t b)
{
    const cotree_kind kind = graph_element(g, b)->kind;
    return kind != COTREE_CONDUCTANCE && kind != COTREE_CAPACITOR;
}

term law_impedance(const graph *g, int32_t b)
{
    return single(value_is_impedance(g, b) ? FACTOR_VALUE : FACTOR_RECIPROCAL, b);
}

term law_admittance(const graph *g, int32_t b)
{
    return single(value_is_impedance(g, b) ? FACTOR_RECIPROCAL : FACTOR_VALUE, b);
}

term law_mutual(const partner *p)
{
    return single(FACTOR_MUTUAL, p->coupling);
}

term law_source(const graph *g, int32_t b)
{
    const element *e = graph_element(g, b);
    const bool is_source = g->branch[b].origin == ORIGIN_ELEMENT &&
                           (e->kind == COTREE_VOLTAGE_SOURCE || e->kind == COTREE_CURRENT_SOURCE);
    const bool is_zero = g->regime == REGIME_DC ? e->value == 0 : e->ac_magnitude == 0;
    return is_source && !is_zero ? single(FACTOR_VALUE, b) : term_sign(0);
}

term law_gain(const graph *g, int32_t b)
{
    const bool vanishes = g->regime == REGIME_DC && graph_element(g, b)->order != 0;
    return vanishes ? term_sign(0) : single(FACTOR_VALUE, b);
}

bool law_is_ideal(const graph *g, int32_t b)
{
    if (g->branch[b].control == NONE)
        return false;
    const element *e = graph_element(g, b);
    /* A part of a coil's parallel equivalent lies across a short at DC, and carries nothing. */
    const bool integrates = e->order < 0 && e->value != 0 && e->role != PART_ADDS_CURRENT;
    return isinf(creal(e->value)) || (g->regime == REGIME_DC && integrates);
}

static double mutual_inductance(const cotree_circuit *circuit, const coupling *c)
{
    const double first = creal(circuit->elements[c->first].value);
    const double second = creal(circuit->elements[c->second].value);
    return c->k * sqrt(first * second);
}

double complex factor_coefficient(const graph *g, factor f)
{
    if (factor_kind_of(f) == FACTOR_ONE)
        return 1;
    if (factor_kind_of(f) == FACTOR_MUTUAL)
        return mutual_inductance(g->circuit, &g->circuit->couplings[factor_index(f)]);
    const double complex value = graph_value(g, factor_index(f));
    if (factor_kind_of(f) == FACTOR_VALUE)
        return value;
    return cimag(value) == 0 ? 1 / creal(value) : 1 / value;
}

int factor_power(const graph *g, factor f)
{
    if (factor_kind_of(f) == FACTOR_ONE)
        return 0;
    if (factor_kind_of(f) == FACTOR_MUTUAL)
        return 1;
    const element *e = graph_element(g, factor_index(f));
    const int power = e->kind == COTREE_INDUCTOR || e->kind == COTREE_CAPACITOR ? 1 : e->order;
    return factor_kind_of(f) == FACTOR_VALUE ? power : -power;
}
