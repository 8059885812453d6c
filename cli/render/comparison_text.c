#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/comparison.h"

void print_comparison_head(FILE *out, const comparison_run *run)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(run->comparison);
    const cotree_circuit_facts *circuit = cotree_circuit_describe(run->circuit);
    print_circuit_heading(out, run->circuit);
    if (circuit->has_values)
        fprintf(out, "At %s: ", analysis_name(facts->frequency).text);
    else
        fputs("A graph without values: ", out);
    fprintf(out, "%s, %s\n\n", counted(facts->nodes, "node", "nodes").text,
            counted(facts->branches, "branch", "branches").text);
}

static void print_item(FILE *out, char *text)
{
    fputs("- ", out);
    print_wrapped(out, 2, text);
    free(text);
}

void print_comparison_foot(FILE *out, const cotree_comparison *comparison, bool with_reasons)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    int items = 0;
    const cotree_trial *t, *before = NULL;
    for (int32_t k = 0; (t = cotree_comparison_trial(comparison, k)); k++, before = t) {
        const phrase name = trial_name(comparison, k);
        const bool left_out = with_reasons && t->status != COTREE_OK && t->status != COTREE_FAILED;
        const bool noted = before && before->note && t->note &&
                           before->formulation == t->formulation && !strcmp(before->note, t->note);
        if (!left_out && (!t->note || noted))
            continue;
        fputs(items++ ? "" : "\n", out);
        if (!left_out)
            print_item(out, format_text("%s: %s", t->formulation, t->note));
        else if (t->status == COTREE_NOT_APPLICABLE)
            print_item(out, format_text("%s does not apply: %s", name.text, t->reason));
        else
            print_item(out, format_text("%s is %s%s", name.text,
                                        strncmp(t->reason, "too large", 9) ? "too large: " : "",
                                        t->reason));
    }
    if (facts->reference) {
        fputs(items ? "" : "\n", out);
        print_item(out, format_text("digits: %s%s", facts->reference,
                                    facts->most_accurate < 0 ? "; see --digits always" : ""));
    }
    char *verdict = comparison_verdict(comparison);
    fputc('\n', out);
    print_wrapped(out, 0, verdict);
    free(verdict);
}
