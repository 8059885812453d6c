/* The section that holds the formulations against each other. */
#include <math.h>
#include <stdlib.h>

#include "render/comparison.h"
#include "render/text.h"
#include "report/report.h"
#include "tables/columns.h"

typedef enum {
    UNKNOWNS,
    NONZEROS,
    FACTOR,
    CONDITION,
    SCALED,
    DIGITS,
    WORST_DIGITS,
    DEVIATION,
    TIME,
    MEASURES
} measure;

/* NaN if it is not known. */
static double value_of(const cotree_trial *t, measure m)
{
    const double values[MEASURES] = {
        (double)t->unknowns, (double)t->nonzeros, (double)t->factor_nonzeros,
        t->condition,        t->condition_scaled, t->digits,
        t->digits_worst,     t->deviation,        t->seconds.total};
    return m <= FACTOR && values[m] < 0 ? NAN : values[m];
}

static phrase text_of(const cotree_trial *t, measure m)
{
    const double value = value_of(t, m);
    if (isnan(value))
        return phrase_of("–");
    if (m <= FACTOR)
        return grouped((int64_t)value);
    if (m == DIGITS || m == WORST_DIGITS)
        return number_shown(value, STYLE_TENTHS);
    if (m == TIME)
        return number_shown(value, STYLE_SECONDS);
    return phrase_of("%s%s", m != DEVIATION && t->condition_estimated ? "≈" : "",
                     number_shown(value, STYLE_SCIENTIFIC).text);
}

/* Only sizes are ranked: they are exact, and no accident of rounding or of timing moves them. */
static bool is_smallest(const cotree_comparison *comparison, const cotree_trial *t, measure m)
{
    bool beats_one = false;
    for (int32_t k = 0; m <= FACTOR && k < cotree_comparison_describe(comparison)->trials; k++) {
        const cotree_trial *other = cotree_comparison_trial(comparison, k);
        if (other->status == COTREE_OK && value_of(other, m) < value_of(t, m))
            return false;
        beats_one |= other->status == COTREE_OK && value_of(other, m) > value_of(t, m);
    }
    return beats_one && t->status == COTREE_OK;
}

static void put_trials(FILE *out, const cotree_comparison *comparison)
{
    static const char *const heads[] = {"formulation", "unknowns", "nonzeros", "factors",
                                        "condition",   "scaled",   "digits",   "worst",
                                        "deviation",   "time",     "solver"};
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    html_table table =
        facts->sizes_only ? html_table_open(out, (const char *[]){heads[0], heads[1], ""}, 3, "lrl")
                          : html_table_open(out, heads, COUNT(heads), "lrrrrrrrrrl");
    for (int32_t k = 0; k < facts->trials; k++) {
        const cotree_trial *t = cotree_comparison_trial(comparison, k);
        html_cell(&table, t->formulation);
        if (t->status != COTREE_OK && t->status != COTREE_FAILED) {
            html_remark_cell(&table, t->reason);
            continue;
        }
        for (measure m = UNKNOWNS; m < (facts->sizes_only ? NONZEROS : MEASURES); m++)
            html_strong_cell(&table, text_of(t, m).text, is_smallest(comparison, t, m));
        html_cell(&table, facts->sizes_only ? "" : t->solver);
        if (t->status == COTREE_FAILED) {
            html_cell(&table, "");
            html_remark_cell(&table, t->reason);
        }
    }
    html_table_close(&table);
}

void put_comparison(FILE *out, const report *r)
{
    if (!put_outcome(out, &r->compared))
        return;
    const cotree_comparison_facts *facts = cotree_comparison_describe(r->comparison);
    if (facts->sizes_only) {
        fputs("<p>With nothing to solve, only the sizes are compared.\n", out);
        put_trials(out, r->comparison);
        return;
    }
    char *verdict = comparison_verdict(r->comparison);
    html(out, facts->agree ? "<p>%s\n" : "<p class=bad>%s\n", verdict);
    free(verdict);
    put_trials(out, r->comparison);
    fputs("<p class=aside>The smallest sizes are in bold. Condition numbers are in the 1-norm, as "
          "defined and as scaled for factoring; ≈ marks an estimate. Digits are those that are "
          "correct, against the largest voltage and current and in the worst branch. The "
          "deviation is from the most trustworthy solution. Times are of a single run.\n",
          out);
    if (r->compares_few)
        fputs("<p class=aside>As the circuit is large, only the quickest formulations were solved; "
              "<code>--formulation</code> asks for others.\n",
              out);
}
