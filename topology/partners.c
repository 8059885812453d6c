/* Row 5 of the MDGC and on: the other port of each controlled source, and the coupled coils. */
#include <math.h>

#include "support/memory.h"
#include "topology/graph.h"

/* Before `partners` exists this counts; after, it fills each branch's stretch from its end. */
static void pair(graph *g, int32_t a, int32_t b, int32_t card)
{
    if (g->partners) {
        g->partners[--g->partner_start[a]] = (partner){b, card};
        g->partners[--g->partner_start[b]] = (partner){a, card};
    } else {
        g->partner_start[a]++;
        g->partner_start[b]++;
    }
}

static void pair_all(graph *g)
{
    for (int32_t k = g->circuit->facts.couplings; k-- > 0;) {
        const int32_t a = g->branch_of_element[g->circuit->couplings[k].first];
        const int32_t b = g->branch_of_element[g->circuit->couplings[k].second];
        if (g->branch[a].group == GROUP_PASSIVE && g->branch[b].group == GROUP_PASSIVE) {
            g->branch[a].coupled = g->branch[b].coupled = true;
            pair(g, a, b, k);
        }
    }
    for (int32_t b = g->branches; b-- > 0;)
        if (g->branch[b].control != NONE)
            pair(g, b, g->branch[b].control, NONE);
}

/* k·√(L1·L2) must be a finite real number. */
static cotree_status check_coupling(const cotree_circuit *circuit, int32_t k)
{
    const coupling *c = &circuit->couplings[k];
    const double complex a = circuit->elements[c->first].value;
    const double complex b = circuit->elements[c->second].value;
    if (cimag(a) == 0 && cimag(b) == 0 && isfinite(creal(a)) && isfinite(creal(b)) &&
        creal(a) * creal(b) >= 0)
        return COTREE_OK;
    return FAIL_AT(COTREE_BAD_INPUT, circuit, c->at,
                   "%s: the inductances of %s and %s must be real, finite and of one sign",
                   circuit->coupling_names.text[k], circuit->element_names.text[c->first],
                   circuit->element_names.text[c->second]);
}

cotree_status graph_link_partners(graph *g)
{
    const int32_t couplings = g->circuit->facts.couplings;
    if (couplings == 0 && g->controlled == 0)
        return COTREE_OK;
    for (int32_t k = 0; g->regime == REGIME_AC && k < couplings; k++)
        TRY(check_coupling(g->circuit, k));
    TRY_NEW(g->partner_start, g->branches + 1);
    pair_all(g);
    for (int32_t b = 0; b < g->branches; b++)
        g->partner_start[b + 1] += g->partner_start[b];
    TRY_NEW(g->partners, g->partner_start[g->branches]);
    pair_all(g);
    return COTREE_OK;
}
