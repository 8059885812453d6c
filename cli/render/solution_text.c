#include <math.h>
#include <string.h>

#include "render/solution.h"

enum {
    LONGEST_LIST = 60,
    EXTREMES = 5
};

static double size_of(cotree_complex z)
{
    return hypot(z.re, z.im);
}

/* An estimate from one sample can fall short, hence the factor. */
static int trusted_digits(double size, double error)
{
    if (!(4e6 * error > size))
        return SHOWN_DIGITS;
    const double digits = log10(size / (4 * error));
    return (int)fmax(digits, 0);
}

phrase trusted_quantity(double value, double error, const char *unit)
{
    if (value != 0 && fabs(value) <= 4 * error)
        return phrase_of("≈0 %s", unit);
    const int digits = trusted_digits(fabs(value), error);
    if (value != 0 && digits < SHOWN_DIGITS)
        return phrase_of("≈%s", quantity(value, digits > 0 ? digits : 1, unit).text);
    return quantity(value, SHOWN_DIGITS, unit);
}

double shown_size(cotree_complex z, bool at_dc, double error)
{
    const double size = at_dc ? z.re : size_of(z);
    return size == 0 && error > 0 ? error : size;
}

phrase trusted_phase(cotree_complex z, double error)
{
    const int digits = trusted_digits(size_of(z), error);
    if (size_of(z) == 0 || digits < 2)
        return phrase_of("%s", "");
    const double degrees = atan2(z.im, z.re) * 180 / M_PI;
    const double shown = fabs(degrees) < 0.005 ? 0 : degrees < -179.995 ? 180 : degrees;
    return phrase_of("%.*f°", digits < 4 ? 0 : 2, shown);
}

void add_quantity(text_table *table, double value, double error, const char *unit)
{
    phrase p = trusted_quantity(value, error, unit);
    char *last_word = strrchr(p.text, ' ') + 1;
    if (strcmp(last_word, unit) == 0)
        stpcpy(last_word + strlen(unit), " ");
    text_table_add(table, p.text);
}

static void add_phasor(text_table *table, bool at_dc, cotree_complex z, double error,
                       const char *unit)
{
    add_quantity(table, shown_size(z, at_dc, error), error, unit);
    if (!at_dc)
        text_table_add(table, trusted_phase(z, error).text);
}

/* The indices to print: all, or those with the greatest keys. */
typedef struct {
    int32_t index[EXTREMES];
    double key[EXTREMES];
    int count;
} leaders;

static void consider(leaders *l, int32_t index, double key)
{
    int place = l->count < EXTREMES ? l->count++ : EXTREMES;
    for (; place > 0 && l->key[place - 1] < key; place--)
        if (place < EXTREMES) {
            l->index[place] = l->index[place - 1];
            l->key[place] = l->key[place - 1];
        }
    if (place < EXTREMES) {
        l->index[place] = index;
        l->key[place] = key;
    }
}

static void add_node(text_table *table, const cotree_node_result *node, bool at_dc)
{
    text_table_add(table, node->name);
    add_phasor(table, at_dc, node->voltage, node->error, "V");
}

static void print_nodes(FILE *out, const solution_view *view, bool at_dc)
{
    const int32_t count = cotree_solution_describe(view->solution)->nodes;
    const bool all = view->everything || count <= LONGEST_LIST;
    text_table table = text_table_new(at_dc ? 2 : 3, "lr");
    text_table_add_all(&table, (const char *[]){"node", "potential ", "phase"}, table.columns);
    leaders highest = {0}, lowest = {0};
    for (int32_t k = 0; k < count; k++) {
        const cotree_node_result node = cotree_solution_node(view->solution, k);
        if (strcmp(node.name, "0") == 0 && count > 1)
            continue;
        if (all) {
            add_node(&table, &node, at_dc);
            continue;
        }
        consider(&highest, k, at_dc ? node.voltage.re : size_of(node.voltage));
        consider(&lowest, k, at_dc ? -node.voltage.re : -size_of(node.voltage));
    }
    for (int k = 0; !all && k < 2 * EXTREMES; k++) {
        const cotree_node_result node = cotree_solution_node(
            view->solution, k < EXTREMES ? highest.index[k] : lowest.index[2 * EXTREMES - 1 - k]);
        add_node(&table, &node, at_dc);
    }
    fprintf(out, all ? "\n" : "\nThe highest and lowest of %s potentials:\n", grouped(count).text);
    text_table_print(&table, out);
}

static void add_branch(text_table *table, const cotree_solution *solution, int32_t index,
                       bool at_dc)
{
    const cotree_branch_result b = cotree_solution_branch(solution, index);
    const double apparent = size_of(b.power);
    const double error =
        fmax(0, size_of(b.voltage) * b.current_error + size_of(b.current) * b.voltage_error) +
        1e-15 * apparent;
    text_table_add_all(table, (const char *[]){b.name, b.from, b.to}, 3);
    add_phasor(table, at_dc, b.voltage, b.voltage_error, "V");
    add_phasor(table, at_dc, b.current, b.current_error, "A");
    /* A coil's u·conj(i) is imaginary but for the rounding of the product. */
    add_quantity(table, fabs(b.power.re) > 1e-14 * apparent ? b.power.re : 0, error, "W");
    if (at_dc)
        return;
    add_quantity(table, fabs(b.power.im) > 1e-14 * apparent ? b.power.im : 0, error, "var");
    add_phasor(table, at_dc, b.power, error, "VA");
}

static void print_branches(FILE *out, const solution_view *view, bool at_dc)
{
    static const char *const dc_heads[] = {"branch",   "from",     "to",
                                           "voltage ", "current ", "power "};
    static const char *const ac_heads[] = {"branch",    "from",      "to",    "voltage ",
                                           "phase",     "current ",  "phase", "active ",
                                           "reactive ", "apparent ", "phase"};
    const int32_t count = cotree_solution_describe(view->solution)->branches;
    const bool all = view->everything || count <= LONGEST_LIST;
    text_table table = text_table_new(at_dc ? 6 : 11, "lllr");
    text_table_add_all(&table, at_dc ? dc_heads : ac_heads, table.columns);
    leaders strongest = {0};
    for (int32_t k = 0; k < count; k++)
        if (all)
            add_branch(&table, view->solution, k, at_dc);
        else
            consider(&strongest, k, size_of(cotree_solution_branch(view->solution, k).current));
    for (int k = 0; k < strongest.count; k++)
        add_branch(&table, view->solution, strongest.index[k], at_dc);
    fprintf(out, all ? "\n" : "\nThe largest currents of %s branches:\n", grouped(count).text);
    text_table_print(&table, out);
}

static void print_balance(FILE *out, const cotree_solution_facts *facts, bool at_dc)
{
    const cotree_complex sides[] = {facts->consumed, facts->generated};
    const cotree_complex apart = {sides[0].re - sides[1].re, sides[0].im - sides[1].im};
    const double error = fmax(size_of(apart), fmax(facts->error, 1e-15) * size_of(sides[0]));
    text_table table = text_table_new(at_dc ? 2 : 3, "lr");
    for (int k = 0; k < 2; k++) {
        text_table_add(&table, k == 0 ? "consumed by passive elements" : "generated by sources");
        add_quantity(&table, sides[k].re, error, "W");
        if (!at_dc)
            add_quantity(&table, sides[k].im, error, "var");
    }
    fprintf(out, "\nPower balance (relative mismatch %.2g)\n", facts->residuals.power);
    text_table_print(&table, out);
}

void print_solution(FILE *out, const solution_view *view)
{
    const cotree_solution_facts *facts = cotree_solution_describe(view->solution);
    const bool at_dc = facts->frequency == 0;
    print_circuit_heading(out, view->circuit);
    fprintf(out, "At %s%s: %s", analysis_name(facts->frequency).text,
            at_dc        ? ""
            : view->peak ? " (peak)"
                         : " (RMS)",
            facts->formulation);
    if (facts->tree)
        fprintf(out, " on the %s tree", facts->tree);
    fprintf(out, ", %s, solver %s", counted(facts->unknowns, "unknown", "unknowns").text,
            facts->solver);
    if (facts->iterations > 0)
        fprintf(out, " in %s", counted(facts->iterations, "iteration", "iterations").text);
    fprintf(out, isnan(facts->error) ? ", error unknown\n" : ", estimated error %.1g\n",
            facts->error);
    if (facts->nodes > 0)
        print_nodes(out, view, at_dc);
    if (facts->branches > 0)
        print_branches(out, view, at_dc);
    print_balance(out, facts, at_dc);
    if (!view->everything && (facts->nodes > LONGEST_LIST || facts->branches > LONGEST_LIST))
        fputs("\n--probe picks what to show; --all or --format json gives everything.\n", out);
}
