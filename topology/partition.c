/* rank(S) + nullity(G/S) = 2·rank(S) - |S| + nullity(G), so S is where the branches are more than
 * two forests can hold. The pebble game (Lee and Streinu) tests that. Each node has two pebbles,
 * and each branch that is accepted is covered by a pebble from one of its ends. A new branch fits
 * into two forests exactly if three pebbles can be brought to its ends. If they cannot, the nodes
 * that the search has reached hold two spanning trees already: they are in S, and are merged. */
#include "topology/partition.h"

#include "support/memory.h"

#define MOST_STEPS 1000000000

typedef struct {
    int32_t merged_into; /* itself, if it stands for its group */
    int32_t used;        /* pebbles */
    int32_t far_end[2];  /* of the branches that they cover */
    int32_t came_from;   /* in the search under way; else NONE */
} site;

typedef struct {
    site *site;
    int32_t *reached, reached_count;
    int32_t groups;
    int64_t steps;
} game;

static int32_t group_of(game *play, int32_t node)
{
    site *s = play->site;
    while (s[node].merged_into != node)
        node = s[node].merged_into = s[s[node].merged_into].merged_into;
    return node;
}

static void merge(game *play, int32_t a, int32_t b)
{
    a = group_of(play, a);
    b = group_of(play, b);
    play->site[b].merged_into = a;
    play->groups -= a != b;
}

/* Covers each branch on the way from its other end, which frees a pebble where the way began. */
static void draw_pebble_back(game *play, int32_t node)
{
    for (int32_t back; (back = play->site[node].came_from) != node; node = back) {
        site *here = &play->site[node], *before = &play->site[back];
        here->far_end[here->used++] = back;
        if (group_of(play, before->far_end[0]) == node)
            before->far_end[0] = before->far_end[1];
        before->used--;
    }
}

/* Breadth first along covered branches, for the nearest free pebble. */
static bool fetch_pebble(game *play, int32_t a, int32_t b)
{
    site *s = play->site;
    int32_t *reached = play->reached, count = 0, found = NONE;
    reached[count++] = s[a].came_from = a;
    reached[count++] = s[b].came_from = b;
    for (int32_t k = 0; k < count && found == NONE; k++)
        for (int32_t pebble = 0; pebble < s[reached[k]].used; pebble++) {
            const int32_t next = group_of(play, s[reached[k]].far_end[pebble]);
            if (s[next].came_from != NONE)
                continue;
            s[next].came_from = reached[k];
            reached[count++] = next;
            found = s[next].used < 2 ? next : found;
        }
    if (found != NONE)
        draw_pebble_back(play, found);
    for (int32_t k = 0; k < count; k++)
        s[reached[k]].came_from = NONE;
    play->reached_count = count;
    play->steps += count;
    return found != NONE;
}

static void offer_branch(game *play, const branch *offered)
{
    const int32_t a = group_of(play, offered->from), b = group_of(play, offered->to);
    if (a == b)
        return;
    site *s = play->site;
    while (s[a].used + s[b].used > 1)
        if (!fetch_pebble(play, a, b)) {
            for (int32_t k = 1; k < play->reached_count; k++)
                merge(play, a, play->reached[k]);
            s[a].used = 0;
            return;
        }
    const int32_t payer = s[a].used <= s[b].used ? a : b;
    s[payer].far_end[s[payer].used++] = payer == a ? b : a;
}

static bool takes_part(const branch *b, partition_scope scope)
{
    return b->group == GROUP_PASSIVE && (scope == ALL_PASSIVE_BRANCHES || !b->coupled);
}

static cotree_status play_out(game *play, const graph *g, partition_scope scope, bool *dense,
                              cotree_freedom *freedom)
{
    TRY_NEW(play->site, g->nodes);
    TRY_NEW(play->reached, g->nodes);
    const branch *const end = g->branch + g->branches;
    for (int32_t node = 0; node < g->nodes; node++)
        play->site[node] = (site){.merged_into = node, .came_from = NONE};
    for (const branch *b = g->branch; b < end; b++)
        if (b->group == GROUP_E || b->group == GROUP_EC)
            merge(play, b->from, b->to);
    const int32_t nodes = play->groups;
    for (const branch *b = g->branch; b < end; b++) {
        if (takes_part(b, scope))
            offer_branch(play, b);
        if (play->steps > MOST_STEPS)
            return FAIL(COTREE_TOO_LARGE,
                        "too large: the principal partition takes over %.0e steps",
                        (double)MOST_STEPS);
    }
    const int32_t rank_within = nodes - play->groups;
    int32_t branches = 0, within = 0;
    for (const branch *b = g->branch; b < end; b++) {
        const bool is_within =
            takes_part(b, scope) && group_of(play, b->from) == group_of(play, b->to);
        branches += takes_part(b, scope);
        within += is_within;
        if (dense)
            dense[b - g->branch] = is_within;
    }
    for (const branch *b = g->branch; b < end; b++)
        if (takes_part(b, scope))
            merge(play, b->from, b->to);
    const int32_t rank = nodes - play->groups, nullity = branches - rank;
    *freedom = (cotree_freedom){rank, nullity, 2 * rank_within - within + nullity};
    return COTREE_OK;
}

cotree_status find_partition(const graph *g, partition_scope scope, bool *dense,
                             cotree_freedom *freedom)
{
    game play = {.groups = g->nodes};
    const cotree_status status = play_out(&play, g, scope, dense, freedom);
    free(play.site);
    free(play.reached);
    return status;
}
