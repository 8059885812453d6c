#include "render/modes.h"

#include <math.h>

#include "render/exact.h"

enum {
    MOST_CONSTRAINTS = 10,
    MOST_NAMES = 8
};

static void print_stability(FILE *out, const cotree_modes_facts *facts)
{
    static const char *const verdicts[] = {
        [COTREE_STABLE] = "Stable: every free response dies away.",
        [COTREE_MARGINAL] = "Marginally stable: no free response grows, but some last.",
        [COTREE_UNSTABLE] = "Unstable: a free response grows without bound.",
        [COTREE_STABILITY_UNKNOWN] = "Stability is undecided by QZ; try --method certified."};
    fputs(facts->order > 0 ? verdicts[facts->stability] : "Stable: there is no free response.",
          out);
    if (facts->oscillation > 0)
        fprintf(out, " It oscillates at %s.",
                quantity(facts->oscillation, SHOWN_DIGITS, "Hz").text);
    fputc('\n', out);
}

static bool print_constraint(FILE *out, const cotree_constraint *c, bool everything)
{
    static const char *const kinds[] = {
        [COTREE_CAPACITOR_LOOP] = "loop of capacitors:",
        [COTREE_CAPACITOR_SOURCE_LOOP] = "loop of capacitors and voltage sources:",
        [COTREE_INDUCTOR_CUTSET] = "cutset of inductors and current sources:"};
    const int32_t shown =
        everything || c->element_count <= MOST_NAMES ? c->element_count : MOST_NAMES;
    fprintf(out, "  %s", kinds[c->kind]);
    for (int32_t k = 0; k < shown; k++)
        fprintf(out, "%s %s", k ? "," : "", c->elements[k]);
    if (shown < c->element_count)
        fprintf(out, " and %d more", c->element_count - shown);
    fputc('\n', out);
    return shown < c->element_count;
}

/* Those that raise the index, or the others. Returns whether any was left out. */
static bool print_constraints(FILE *out, const cotree_modes_facts *facts, bool raising,
                              const char *heading, bool everything)
{
    int32_t count = 0;
    bool cut = false;
    for (int32_t k = 0; k < facts->constraint_count; k++) {
        if ((facts->constraints[k].kind != COTREE_CAPACITOR_LOOP) != raising)
            continue;
        if (count++ == 0)
            fprintf(out, "\n%s\n", heading);
        if (everything || count <= MOST_CONSTRAINTS)
            cut |= print_constraint(out, &facts->constraints[k], everything);
    }
    if (everything || count <= MOST_CONSTRAINTS)
        return cut;
    fprintf(out, "  and %s more\n", grouped(count - MOST_CONSTRAINTS).text);
    return true;
}

static phrase by_graph(int32_t topological, int32_t algebraic)
{
    if (topological < 0)
        return phrase_of("%s", "");
    return topological == algebraic ? phrase_of(", as the graph predicts")
                                    : phrase_of(", but the graph predicts %d", topological);
}

void print_modes(FILE *out, const cotree_circuit *circuit, const cotree_modes_facts *facts,
                 bool everything)
{
    const bool passive = facts->topological_order >= 0;
    print_circuit_heading(out, circuit);
    fprintf(out, "Order of complexity %d, from %s and %s%s.\n", facts->order,
            counted(facts->capacitors, "capacitor", "capacitors").text,
            counted(facts->inductors, "inductor", "inductors").text,
            by_graph(facts->topological_order, facts->order).text);
    fprintf(out, "DAE index %d, of the mna-spice equations in %s%s.\n", facts->index,
            counted(facts->unknowns, "unknown", "unknowns").text,
            by_graph(facts->topological_index, facts->index).text);
    print_stability(out, facts);
    bool cut = false;
    if (facts->root_count > 0) {
        fprintf(out, "\nNatural frequencies, %s\n",
                facts->method == COTREE_ROOTS_QZ ? "by QZ" : "certified");
        cut = print_roots(out, facts->roots, facts->root_count, everything);
    }
    cut |= print_constraints(out, facts, true,
                             passive
                                 ? "Each of these raises the index to 2, and lowers the order by 1:"
                                 : "Each of these would raise a passive circuit's index to 2:",
                             everything);
    cut |= print_constraints(out, facts, false, "Each of these lowers the order by 1:", everything);
    if (!passive && facts->index > 1)
        fputs("\nControlled sources, couplings and negative values can raise the index as well.\n",
              out);
    print_notes(out, facts->notes, facts->note_count);
    if (cut)
        fputs("\n--all or --format json gives everything.\n", out);
}

static void put_constraints(json_stream *j, const cotree_modes_facts *facts)
{
    static const char *const kinds[] = {[COTREE_CAPACITOR_LOOP] = "c-loop",
                                        [COTREE_CAPACITOR_SOURCE_LOOP] = "cv-loop",
                                        [COTREE_INDUCTOR_CUTSET] = "li-cutset"};
    json_open_array(j, "constraints");
    for (int32_t k = 0; k < facts->constraint_count; k++) {
        const cotree_constraint *c = &facts->constraints[k];
        json_open_object(j, NULL);
        json_put_string(j, "kind", kinds[c->kind]);
        json_put_strings(j, "elements", c->elements, c->element_count);
        json_close(j);
    }
    json_close(j);
}

void write_modes_json(FILE *out, const cotree_circuit *circuit, const cotree_modes_facts *facts)
{
    static const char *const verdicts[] = {[COTREE_STABLE] = "stable",
                                           [COTREE_MARGINAL] = "marginal",
                                           [COTREE_UNSTABLE] = "unstable",
                                           [COTREE_STABILITY_UNKNOWN] = "undecided"};
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(circuit)->source);
    json_put_count(&j, "unknowns", facts->unknowns);
    json_put_count(&j, "order", facts->order);
    json_put_count(&j, "index", facts->index);
    json_put_count(&j, "topological_order", facts->topological_order);
    json_put_count(&j, "topological_index", facts->topological_index);
    json_put_bool(&j, "stable", facts->stability == COTREE_STABLE);
    json_put_string(&j, "stability", verdicts[facts->stability]);
    json_put_number(&j, "oscillation", facts->oscillation > 0 ? facts->oscillation : NAN);
    json_put_string(&j, "method", facts->method == COTREE_ROOTS_QZ ? "qz" : "certified");
    json_put_roots(&j, "frequencies", "modes", facts->roots, facts->root_count);
    put_constraints(&j, facts);
    json_put_strings(&j, "notes", facts->notes, facts->note_count);
    json_close(&j);
}
