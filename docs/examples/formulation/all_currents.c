/* Potentials and every branch current: the current law at each node, and each branch's own law. */
#include "formulations/branch_terms.h"

static cotree_status lay_out(plan *p)
{
    const graph *g = p->graph;
    for (int32_t b = 0; b < g->branches; b++)
        if (g->branch[b].control != NONE)
            return FAIL(COTREE_NOT_APPLICABLE, "%s is a controlled source",
                        graph_branch_name(g, b));
    for (int32_t node = 0; node < g->nodes; node++)
        if (g->row_of_node[node] != NONE) { /* its unknown and its row both get this index */
            plan_add_unknown(p, "V", UNKNOWN_POTENTIAL, node);
            plan_add_row(p, "nodes", ROW_NODE, node);
        }
    for (int32_t b = 0; b < g->branches; b++) {
        plan_add_unknown(p, "I", UNKNOWN_CURRENT, b);
        plan_add_row(p, "laws", ROW_LAW, b);
    }
    return COTREE_OK;
}

static void assemble(const plan *p, sink *s)
{
    const graph *g = p->graph;
    for (int32_t b = 0; b < g->branches; b++) {
        const int32_t from = g->row_of_node[g->branch[b].from];
        const int32_t to = g->row_of_node[g->branch[b].to];
        const int32_t law = p->row_of_branch[b], current = p->current_unknown[b];
        emit(s, from, current, term_sign(1));
        emit(s, to, current, term_sign(-1));
        if (g->branch[b].group == GROUP_J) { /* i - J = 0 */
            emit(s, law, current, term_sign(1));
            emit(s, law, CONSTANT, term_signed(-1, law_source(g, b)));
        } else { /* v(from) - v(to) - u = 0, with u by the branch's law */
            emit(s, law, from, term_sign(1));
            emit(s, law, to, term_sign(-1));
            emit_voltage(p, s, law, b, term_sign(-1));
        }
    }
}

static void recover(const plan *p, sink *s)
{
    recover_unknowns(p, s);
    for (int32_t b = 0; b < p->graph->branches; b++)
        recover_voltage_by_potentials(p->graph, s, b);
}

const formulation all_currents_formulation = {
    .method = {"all-currents", "potentials, and the current of every branch"},
    .lay_out = lay_out,
    .assemble = assemble,
    .recover = recover,
};
