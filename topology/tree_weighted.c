/* The tree of the lowest impedances, which bounds the condition number of the hybrid matrix. */
#include "support/memory.h"
#include "topology/tree.h"

typedef struct {
    double impedance;
    branch_place place;
    int32_t branch;
} candidate;

static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    if (a->impedance != b->impedance)
        return a->impedance < b->impedance ? -1 : 1;
    return a->branch < b->branch ? -1 : 1;
}

static cotree_status rank_by_impedance(const graph *g, double omega, int32_t *ranking)
{
    candidate *candidates;
    TRY_NEW(candidates, g->branches);
    for (int32_t b = 0; b < g->branches; b++) {
        const bool passive = g->branch[b].group == GROUP_PASSIVE;
        candidates[b] = (candidate){passive ? graph_impedance(g, b, omega) : 0,
                                    code_place(g->branch[b].code), b};
    }
    qsort(candidates, (size_t)g->branches, sizeof *candidates, compare_candidates);
    for (int32_t k = 0; k < g->branches; k++)
        ranking[k] = candidates[k].branch;
    free(candidates);
    return COTREE_OK;
}

const tree_rule weighted_rule = {"weighted", rank_by_impedance};
