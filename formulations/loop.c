/* Loop analysis, the dual of nodal analysis: (B·Z·Bᵗ)·i = e, in the currents of the chords that are
 * no current sources. It is mixed analysis with the empty set S. Z holds the mutual inductances and
 * transresistances too. With positive resistors the matrix is positive definite. */
#include "formulations/mixed.h"

static const char *obstacle(const graph *g, int32_t b)
{
    const branch *own = &g->branch[b];
    if (own->group == GROUP_JC)
        return "is a controlled current source, which has no impedance";
    if (own->group == GROUP_EC && g->branch[own->control].group == GROUP_J)
        return "is controlled by a voltage";
    if (own->code == CODE_VOLTAGE_CONTROLLED_RESISTOR || own->code == CODE_NONMONOTONE_CAPACITOR)
        return "is voltage controlled";
    return law_is_ideal(g, b) ? "has an infinite gain" : NULL;
}

static cotree_status lay_out(plan *p)
{
    const graph *g = p->graph;
    for (int32_t b = 0; b < g->branches; b++)
        if (obstacle(g, b))
            return FAIL(COTREE_NOT_APPLICABLE, "%s %s", graph_branch_name(g, b), obstacle(g, b));
    TRY(plan_use_tree(p));
    for (int32_t b = 0; b < g->branches; b++)
        if (g->branch[b].group == GROUP_J && p->tree->in_tree[b])
            return FAIL(COTREE_NOT_APPLICABLE, "%s fixes a current but is in the tree",
                        graph_branch_name(g, b));
    return mixed_lay_out(p, NULL);
}

const formulation loop_formulation = {
    .method = {"loop", "loop currents alone, one for each chord that is no current source"},
    .traits = TRAIT_WALKS_LOOPS | TRAIT_SYMMETRIC,
    .lay_out = lay_out,
    .assemble = mixed_assemble,
    .recover = mixed_recover,
    .release = mixed_release,
};
