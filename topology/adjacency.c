#include "topology/adjacency.h"

#include "support/memory.h"

cotree_status adjacency_new(const graph *g, const int32_t *list, int32_t count, adjacency *around)
{
    *around = (adjacency){0};
    TRY_NEW(around->start, g->nodes + 1);
    TRY_NEW(around->arcs, 2 * (int64_t)count);
    for (int32_t k = 0; k < count; k++) {
        around->start[g->branch[list[k]].from]++;
        around->start[g->branch[list[k]].to]++;
    }
    for (int32_t node = 0; node < g->nodes; node++)
        around->start[node + 1] += around->start[node];
    for (int32_t k = count; k-- > 0;) {
        const branch *b = &g->branch[list[k]];
        around->arcs[--around->start[b->from]] = (arc){list[k], b->to};
        around->arcs[--around->start[b->to]] = (arc){list[k], b->from};
    }
    return COTREE_OK;
}

void adjacency_free(adjacency *around)
{
    free(around->start);
    free(around->arcs);
    *around = (adjacency){0};
}
