/* The section on the systems of the three classic formulations, and their patterns. */
#include <stdlib.h>
#include <string.h>

#include "figures/pattern.h"
#include "messages.h"
#include "render/text.h"
#include "report/report.h"

enum {
    WIDEST_SYSTEM = 20,
    MOST_LOOP_ENTRIES = 5000000 /* of D; a system that holds more is not worth the wait */
};

static const char *const formulations[] = {"kirchhoff", "mna", "hybrid"};

typedef struct {
    pattern items[COUNT(formulations)];
    int count;
} pattern_set;

static exit_code draw(const figure_target *target, const void *subject)
{
    const pattern_set *set = subject;
    return draw_patterns(target, set->items, set->count);
}

static void put_entries(FILE *out, const cotree_equations_facts *s)
{
    cotree_complex entries[WIDEST_SYSTEM * WIDEST_SYSTEM] = {0};
    bool row_rules[WIDEST_SYSTEM] = {false}, column_rules[WIDEST_SYSTEM] = {false};
    for (int32_t j = 0; j < s->order; j++) {
        for (int32_t k = s->start[j]; k < s->start[j + 1]; k++)
            entries[s->row[k] * s->order + j] = s->values[k];
        row_rules[j] = j > 0 && strcmp(s->row_blocks[j], s->row_blocks[j - 1]) != 0;
        column_rules[j] = j > 0 && strcmp(s->unknown_blocks[j], s->unknown_blocks[j - 1]) != 0;
    }
    html_put_matrix(out, &(html_matrix){s->order, s->order, s->rows, s->unknowns, row_rules,
                                        column_rules, entries, s->right_side});
}

static void put_system(FILE *out, const cotree_equations_facts *s)
{
    html(out, "<h3>%s<small>%s</small></h3>\n", s->formulation,
         counted(s->order, "unknown", "unknowns").text);
    if (s->note)
        html(out, "<p class=aside>%s\n", s->note);
    if (s->order > 0)
        put_entries(out, s);
}

void put_systems(FILE *out, const report *r)
{
    if (!cotree_circuit_describe(r->circuit)->has_values || r->solved.status == COTREE_BAD_INPUT) {
        put_outcome(out, &r->solved);
        return;
    }
    const bool long_loops =
        cotree_topology_describe(r->topology)->nonzeros[COTREE_MATRIX_D] > MOST_LOOP_ENTRIES;
    pattern_set *set = allocate(1, sizeof *set);
    cotree_equations *small[COUNT(formulations)] = {NULL};
    cotree_options options = r->options;
    for (int k = 0; k < COUNT(formulations); k++) {
        options.formulation = formulations[k];
        if (long_loops && strcmp(formulations[k], "mna") != 0)
            continue;
        if (cotree_equations_new(r->circuit, &options, &small[k]) != COTREE_OK) {
            html(out, "<p class=absent>%s: %s\n", formulations[k], cotree_last_error());
            continue;
        }
        pattern_of_system(&set->items[set->count++], cotree_equations_describe(small[k]));
        if (cotree_equations_describe(small[k])->order > WIDEST_SYSTEM) {
            cotree_equations_free(small[k]);
            small[k] = NULL;
        }
    }
    if (set->count > 0)
        html_put_figure(out, draw, set, "Where the nonzeros of each system lie");
    for (int k = 0; k < COUNT(formulations); k++) {
        if (small[k])
            put_system(out, cotree_equations_describe(small[k]));
        cotree_equations_free(small[k]);
    }
    fputs("<p class=aside><code>cotree equations</code> writes any formulation's system in full.\n",
          out);
    free(set);
}
