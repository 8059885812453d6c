/* A binary heap of indices, least key first. Start from zero, and free `items`. */
#ifndef SOLVERS_HEAP_H
#define SOLVERS_HEAP_H

#include "support/memory.h"

typedef struct {
    int64_t key;
    int32_t tie; /* decides between equal keys */
    int32_t index;
} heap_item;

typedef struct {
    heap_item *items;
    int64_t count, capacity;
} heap;

static inline bool heap_precedes(heap_item a, heap_item b)
{
    return a.key != b.key ? a.key < b.key : a.tie < b.tie;
}

static inline cotree_status heap_push(heap *h, heap_item item)
{
    TRY_RESERVE(h->items, h->capacity, h->count + 1);
    int64_t k = h->count++;
    for (; k > 0 && heap_precedes(item, h->items[(k - 1) / 2]); k = (k - 1) / 2)
        h->items[k] = h->items[(k - 1) / 2];
    h->items[k] = item;
    return COTREE_OK;
}

static inline heap_item heap_pop(heap *h)
{
    const heap_item top = h->items[0], last = h->items[--h->count];
    int64_t k = 0;
    for (int64_t child = 1; child < h->count; k = child, child = 2 * k + 1) {
        child += child + 1 < h->count && heap_precedes(h->items[child + 1], h->items[child]);
        if (!heap_precedes(h->items[child], last))
            break;
        h->items[k] = h->items[child];
    }
    h->items[k] = last;
    return top;
}

#endif
