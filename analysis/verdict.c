#include "analysis/verdict.h"

#include "topology/tree.h"

cotree_status require_unique_solution(const problem *task)
{
    if (task->graph->controlled > 0)
        return COTREE_OK;
    tree *t;
    TRY(tree_new(task->graph, textbook_rule.name, task->omega, &t));
    const bool normal = t->normal;
    tree_free(t);
    return normal ? COTREE_OK : FAIL(COTREE_SINGULAR, "the circuit has no unique solution");
}
