/* From the user's word to a tree: a rule by its name, or a list of branches. */
#include <string.h>

#include "support/memory.h"
#include "topology/tree.h"

static const tree_rule *const rules[] = {&textbook_rule, &weighted_rule, &short_rule};

const tree_rule *tree_rule_at(int32_t index)
{
    return index >= 0 && (size_t)index < sizeof rules / sizeof rules[0] ? rules[index] : NULL;
}

const tree_rule *tree_rule_find(const char *name, size_t length)
{
    for (int32_t k = 0; tree_rule_at(k); k++)
        if (names_equal(rules[k]->name, name, length))
            return rules[k];
    return NULL;
}

cotree_status tiers_by_place(const graph *g, int32_t **tier)
{
    TRY_NEW(*tier, g->branches);
    for (int32_t b = 0; b < g->branches; b++)
        (*tier)[b] = (int32_t)code_place(g->branch[b].code);
    return COTREE_OK;
}

cotree_status tree_new(const graph *g, const char *choice, double omega, tree **made)
{
    *made = NULL;
    const tree_rule *rule = tree_rule_find(choice, strlen(choice));
    if (!rule)
        return tree_from_list(g, choice, made);
    int32_t *ranking;
    TRY_NEW(ranking, g->branches);
    cotree_status status = rule->rank(g, omega, ranking);
    if (status == COTREE_OK)
        status = tree_from_ranking(g, ranking, rule->name, made);
    free(ranking);
    return status;
}
