/* Couplings that no real coils can have. */
#include <math.h>

#include "analysis/diagnosis/coil_groups.h"
#include "analysis/diagnosis/findings.h"

#define ROUNDING 1e-12 /* lets through the eigenvalues of zero that k = 1 gives */

enum {
    MOST_PAIRS = 6
};

static bool count_warning(cotree_diagnosis *d)
{
    return count_finding(d, "coupling", COTREE_WARNING, COTREE_UNDECIDED);
}

/* The entries from `first` to `end` are the cards on one pair of coils. */
static cotree_status report_pair(cotree_diagnosis *d, const coil_entry *first,
                                 const coil_entry *end)
{
    const char *const *names = d->circuit->element_names.text;
    double k = 0;
    for (const coil_entry *e = first; e < end; e++)
        k += d->circuit->couplings[e->card].k;
    const int32_t cards = (int32_t)(end - first);
    if ((cards == 1 && fabs(k) <= 1) || !count_warning(d))
        return COTREE_OK;
    draft w = draft_begin(d);
    for (const coil_entry *e = first; e < end; e++)
        draft_add_coupling(&w, e->card);
    say_elements(&w);
    draft_add_element(&w, first->column);
    draft_add_element(&w, first->row);
    say(&w, " %s %s and %s", cards > 1 ? "each couple" : "couples", names[first->column],
        names[first->row]);
    say(&w, cards > 1 ? ". They add up to k = " : " with k = ");
    char text[COTREE_NUMBER_SIZE];
    say(&w, "%s.", cotree_number_write(cards > 1 ? round(k / ROUNDING) / (1 / ROUNDING) : k, text));
    if (fabs(k) > 1 + (cards - 1) * ROUNDING)
        say(&w, " With |k| > 1 the coils could give out more energy than they take in.");
    say_remedy(&w, cards > 1 ? "Keep one coupling for each pair."
                             : "Give k = M/√(L1·L2), which lies between -1 and 1.");
    return draft_finish(&w);
}

static const coil_entry *next_diagonal(coil_group group, const coil_entry *e)
{
    while (e < group.end && e->card != NONE)
        e++;
    return e;
}

/* Below the diagonal, a column's rows and the later coils both ascend. Returns how many it named.
 */
static int say_missing_pairs(draft *w, coil_group group)
{
    const char *const *names = w->diagnosis->circuit->element_names.text;
    int said = 0;
    for (const coil_entry *own = next_diagonal(group, group.first); own < group.end;
         own = next_diagonal(group, own + 1)) {
        const coil_entry *e = own;
        for (const coil_entry *other = next_diagonal(group, own + 1); other < group.end;
             other = next_diagonal(group, other + 1)) {
            while (e->column == own->column && e->row < other->row)
                e++;
            if (e->column == own->column && e->row == other->row)
                continue;
            if (said == MOST_PAIRS) {
                say(w, ", nor between further pairs");
                return said;
            }
            say(w, "%s between %s and %s", said++ ? ", nor" : " There is no coupling",
                names[own->column], names[other->column]);
        }
    }
    return said;
}

static cotree_status report_indefinite(cotree_diagnosis *d, coil_group group, bool is_negative)
{
    draft w = draft_begin(d);
    for (const coil_entry *e = group.first; e < group.end; e++)
        if (e->card == NONE)
            draft_add_element(&w, e->column);
    say(&w, "The inductance matrix of ");
    say_elements(&w);
    say(&w, " is not positive semidefinite: the coils could give out more energy than they take "
            "in.");
    for (const coil_entry *e = group.first; e < group.end; e++)
        if (e->column < e->row)
            draft_add_coupling(&w, e->card);
    const bool lacks_pairs = !is_negative && say_missing_pairs(&w, group) > 0;
    say(&w, "%s", lacks_pairs ? "." : "");
    say_remedy(&w, is_negative   ? "Make the inductances positive."
                   : lacks_pairs ? "Windings on one core are all coupled to each other: add a K "
                                   "card for each missing pair."
                                 : "Check the signs of the coupling factors, or lower them.");
    return draft_finish(&w);
}

static cotree_status report_group(void *context, coil_group group)
{
    cotree_diagnosis *d = context;
    int32_t coils = 0;
    bool is_negative = false, semidefinite = true;
    for (const coil_entry *e = group.first, *end = e; e < group.end; e = end) {
        while (end < group.end && end->column == e->column && end->row == e->row)
            end++;
        coils += e->card == NONE;
        is_negative |= creal(d->circuit->elements[e->column].value) < 0;
        if (e->column < e->row)
            TRY(report_pair(d, e, end));
    }
    if (coils > 2) /* of two, |k| has said it all */
        TRY(coil_group_exceeds(d->circuit, group, -ROUNDING, &semidefinite));
    if ((semidefinite && !is_negative) || !count_warning(d))
        return COTREE_OK;
    return report_indefinite(d, group, is_negative);
}

cotree_status report_couplings(cotree_diagnosis *d)
{
    return d->circuit->facts.has_values ? visit_coil_groups(d->circuit, report_group, d)
                                        : COTREE_OK;
}
