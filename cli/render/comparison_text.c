#include <math.h>
#include <stdlib.h>

#include "messages.h"
#include "render/comparison.h"
#include "render/text.h"

static phrase count_or_dash(int64_t count)
{
    return count < 0 ? phrase_of("-") : grouped(count);
}

static phrase figure(double value, const char *mark)
{
    return isnan(value) ? phrase_of("-") : phrase_of("%s%.2g", mark, value);
}

static double worst_residual(const cotree_trial *t)
{
    const cotree_residuals *r = &t->residuals;
    return fmax(fmax(r->kcl, r->kvl), fmax(r->elements, r->power));
}

static void add_measures(text_table *table, const cotree_trial *t)
{
    const char *mark = t->condition_estimated ? "~" : "";
    text_table_add(table, t->solver);
    text_table_add(table, count_or_dash(t->nonzeros).text);
    text_table_add(table, count_or_dash(t->factor_nonzeros).text);
    text_table_add(table, figure(t->condition, mark).text);
    text_table_add(table, figure(t->condition_scaled, mark).text);
    text_table_add(table, figure(worst_residual(t), "").text);
    text_table_add(table, figure(t->deviation, "").text);
    text_table_add(table, isnan(t->seconds.total) ? "-" : quantity(t->seconds.total, 2, "s").text);
}

static void print_trials(FILE *out, const cotree_comparison *comparison)
{
    static const char *const heads[] = {"formulation", "tree",      "unknowns",  "solver",
                                        "nonzeros",    "factor",    "condition", "scaled",
                                        "residual",    "deviation", "time"};
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    text_table table = text_table_new(facts->sizes_only ? 3 : COUNT(heads), "llrlr");
    text_table_add_all(&table, heads, table.columns);
    for (int32_t k = 0; k < facts->trials; k++) {
        const cotree_trial *t = cotree_comparison_trial(comparison, k);
        text_table_add(&table, t->formulation);
        text_table_add(&table, t->tree ? t->tree : "-");
        text_table_add(&table, count_or_dash(t->unknowns).text);
        if (!facts->sizes_only)
            add_measures(&table, t);
    }
    text_table_print(&table, out);
    fputc('\n', out);
    for (int32_t k = 0; k < facts->trials; k++) {
        const cotree_trial *t = cotree_comparison_trial(comparison, k);
        if (t->reason || t->note)
            fprintf(out, "%s: %s\n", t->formulation, t->reason ? t->reason : t->note);
    }
}

static void print_verdict(FILE *out, const cotree_comparison *comparison)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    if (facts->agree) {
        fprintf(out, "They agree: all branch voltages and currents match to %.1g (tolerance %g).\n",
                facts->deviation, facts->tolerance);
        return;
    }
    fprintf(out, "They DISAGREE (tolerance %g).\n", facts->tolerance);
    if (facts->worst_branch)
        fprintf(out, "The worst branch is %s.\n", facts->worst_branch);
}

void print_comparison(FILE *out, const cotree_circuit *circuit, const cotree_comparison *comparison)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    print_circuit_heading(out, circuit);
    fprintf(out, "At %s: %s, %s\n\n", analysis_name(facts->frequency).text,
            counted(facts->nodes, "node", "nodes").text,
            counted(facts->branches, "branch", "branches").text);
    print_trials(out, comparison);
    if (!facts->sizes_only)
        print_verdict(out, comparison);
}
