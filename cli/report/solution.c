/* The sections on the solution and on the frequency response. */
#include "render/solution.h"

#include <math.h>
#include <stdlib.h>

#include "figures/bode.h"
#include "messages.h"
#include "report/report.h"

enum {
    LONGEST_LIST = 60,
    EXTREMES = 10
};

typedef struct {
    double key;
    int32_t index;
} ranked;

static int by_falling_key(const void *first, const void *second)
{
    const ranked *a = first, *b = second;
    return a->key != b->key ? (a->key < b->key) - (a->key > b->key) : a->index - b->index;
}

static void put_phasor(html_table *table, bool at_dc, cotree_complex z, double error,
                       const char *unit)
{
    html_cell(table, trusted_quantity(shown_size(z, at_dc, error), error, unit).text);
    if (!at_dc)
        html_cell(table, trusted_phase(z, error).text);
}

static void put_nodes(FILE *out, const cotree_solution *solution, bool at_dc)
{
    const int32_t count = cotree_solution_describe(solution)->nodes;
    const bool all = count <= LONGEST_LIST;
    ranked *order = allocate(count, sizeof *order);
    for (int32_t k = 0; k < count; k++) {
        const cotree_complex v = cotree_solution_node(solution, k).voltage;
        order[k] = (ranked){all ? 0 : at_dc ? v.re : hypot(v.re, v.im), k};
    }
    qsort(order, (size_t)count, sizeof *order, by_falling_key);
    html(out, "<div><h3>Nodes<small>%s</small></h3>\n", all ? "" : "highest and lowest");
    html_table table =
        html_table_open(out, (const char *[]){"node", "potential", "phase"}, at_dc ? 2 : 3, "lr");
    for (int32_t k = 0; k < count; k++)
        if (all || k < EXTREMES / 2 || k >= count - EXTREMES / 2) {
            const cotree_node_result node = cotree_solution_node(solution, order[k].index);
            html_cell(&table, node.name);
            put_phasor(&table, at_dc, node.voltage, node.error, "V");
        }
    html_table_close(&table);
    fputs("</div>", out);
    free(order);
}

static void put_branch(html_table *table, cotree_branch_result b, bool at_dc)
{
    /* The last term is the rounding of the product, which leaves a coil a trace of active power. */
    const double error = fmax(0, hypot(b.voltage.re, b.voltage.im) * b.current_error +
                                     hypot(b.current.re, b.current.im) * b.voltage_error) +
                         1e-15 * hypot(b.power.re, b.power.im);
    html_cell(table, b.name);
    html_cell(table, b.from);
    html_cell(table, b.to);
    put_phasor(table, at_dc, b.voltage, b.voltage_error, "V");
    put_phasor(table, at_dc, b.current, b.current_error, "A");
    html_cell(table, trusted_quantity(b.power.re, error, "W").text);
    if (!at_dc)
        html_cell(table, trusted_quantity(b.power.im, error, "var").text);
}

static void put_branches(FILE *out, const cotree_solution *solution, bool at_dc)
{
    static const char *const dc_heads[] = {"branch", "from", "to", "voltage", "current", "power"};
    static const char *const ac_heads[] = {"branch",  "from",  "to",     "voltage", "phase",
                                           "current", "phase", "active", "reactive"};
    const int32_t count = cotree_solution_describe(solution)->branches;
    const bool all = count <= LONGEST_LIST;
    ranked *order = allocate(count, sizeof *order);
    for (int32_t k = 0; k < count; k++) {
        const cotree_complex i = cotree_solution_branch(solution, k).current;
        order[k] = (ranked){all ? 0 : hypot(i.re, i.im), k};
    }
    qsort(order, (size_t)count, sizeof *order, by_falling_key);
    html(out, "<div><h3>Branches<small>%s</small></h3>\n", all ? "" : "the largest currents");
    html_table table = html_table_open(out, at_dc ? dc_heads : ac_heads,
                                       at_dc ? COUNT(dc_heads) : COUNT(ac_heads), "lllr");
    for (int32_t k = 0; k < (all ? count : EXTREMES); k++)
        put_branch(&table, cotree_solution_branch(solution, order[k].index), at_dc);
    html_table_close(&table);
    fputs("</div>", out);
    free(order);
}

static phrase power_text(cotree_complex power, double error, bool at_dc)
{
    const phrase active = trusted_quantity(power.re, error, "W");
    return at_dc
               ? active
               : phrase_of("%s and %s", active.text, trusted_quantity(power.im, error, "var").text);
}

void put_solution(FILE *out, const report *r)
{
    put_outcome(out, &r->solved);
    if (!r->solution)
        return;
    const cotree_solution_facts *facts = cotree_solution_describe(r->solution);
    const bool at_dc = facts->frequency == 0;
    html(out, "<p>At %s%s, by the %s formulation and the solver %s.",
         analysis_name(facts->frequency).text,
         at_dc             ? ""
         : r->options.peak ? " (peak values)"
                           : " (RMS values)",
         facts->formulation, facts->solver);
    if (!isnan(facts->error))
        fprintf(out, " The estimated relative error is %.1g.", facts->error);
    for (int32_t k = 0; k < facts->message_count; k++)
        html(out, "\n<p class=aside>%s", facts->messages[k]);
    fputs("\n<div class=row>", out);
    put_nodes(out, r->solution, at_dc);
    put_branches(out, r->solution, at_dc);
    const double error =
        fmax(facts->error, 1e-15) * hypot(facts->generated.re, facts->generated.im);
    html(out, "</div>\n<p>The passive elements consume %s; the sources generate %s.\n",
         power_text(facts->consumed, error, at_dc).text,
         power_text(facts->generated, error, at_dc).text);
}

static exit_code draw(const figure_target *target, const void *sweep)
{
    return draw_bode(target, sweep);
}

void put_response(FILE *out, const report *r)
{
    if (!put_outcome(out, &r->swept))
        return;
    const cotree_sweep_facts *sweep = cotree_sweep_describe(r->sweep);
    const int32_t points = sweep->frequency_count;
    bool driven = false;
    int32_t doubtful = 0;
    for (int64_t k = 0; k < (int64_t)points * sweep->probe_count; k++)
        driven |= hypot(sweep->values[k].re, sweep->values[k].im) > 0;
    for (int32_t k = 0; k < points; k++)
        doubtful += sweep->statuses[k] != COTREE_OK || !(sweep->errors[k] <= 1e-7);
    html(out, "<p>%s from %s to %s.", counted(points, "point", "points").text,
         analysis_name(sweep->frequencies[0]).text,
         analysis_name(sweep->frequencies[points - 1]).text);
    if (points < r->points_asked)
        html(out, " As the circuit is large, these stand for %s.", grouped(r->points_asked).text);
    if (doubtful > 0)
        html(out, " At %s of them there is no solution, or fewer than 7 digits may hold.",
             grouped(doubtful).text);
    if (driven)
        html_put_figure(out, draw, sweep, "Bode plot: magnitude and phase against frequency");
    else
        fputs("\n<p class=absent>No value is other than zero. A source drives a sweep only through "
              "its AC value.\n",
              out);
}
