/* Disjoint sets of the numbers from 0, in one array that starts zeroed: an entry holds its parent
 * plus one or, at a root, minus the number of other members. Each operation takes nearly constant
 * time. They serve where an igraph graph would cost more than the question is worth. */
#ifndef SUPPORT_DISJOINT_SETS_H
#define SUPPORT_DISJOINT_SETS_H

#include <stdbool.h>
#include <stdint.h>

static inline int32_t sets_find(int32_t *sets, int32_t item)
{
    while (sets[item] > 0) {
        const int32_t parent = sets[item] - 1;
        if (sets[parent] > 0)
            sets[item] = sets[parent];
        item = sets[item] - 1;
    }
    return item;
}

/* Returns whether the two were apart. */
static inline bool sets_join(int32_t *sets, int32_t a, int32_t b)
{
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    if (a == b)
        return false;
    const int32_t large = sets[a] <= sets[b] ? a : b, small = a + b - large;
    sets[large] += sets[small] - 1;
    sets[small] = large + 1;
    return true;
}

#endif
