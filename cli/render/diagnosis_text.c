#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/diagnosis.h"
#include "render/text.h"

enum {
    MEMBERS_SHOWN = 16
};

const char *severity_name(cotree_severity severity)
{
    return severity == COTREE_ERROR ? "error" : severity == COTREE_WARNING ? "warning" : "note";
}

const char *consistency_name(cotree_consistency consistency)
{
    return consistency == COTREE_CONTRADICTORY ? "contradictory"
           : consistency == COTREE_REDUNDANT   ? "redundant"
                                               : NULL;
}

/* "2 E-loops" */
static phrase count_of_kind(const char *kind, int32_t count)
{
    static const char *const nouns[][2] = {{"e-loop", "E-loop"},
                                           {"j-cutset", "J-cutset"},
                                           {"singular", "null vector"},

                                           {"floating", "floating piece"},
                                           {"coupling", "doubtful coupling"},
                                           {"dangling", "dangling element"},
                                           {"shorted", "shorted element"}};
    if (strcmp(kind, "nearly-singular") == 0) /* there is one at most */
        return phrase_of("nearly singular");
    const char *noun = kind;
    for (int k = 0; k < COUNT(nouns); k++)
        noun = strcmp(nouns[k][0], kind) == 0 ? nouns[k][1] : noun;
    return counted(count, noun, phrase_of("%ss", noun).text);
}

char *diagnosis_summary(const cotree_circuit *circuit, const cotree_diagnosis *diagnosis)
{
    const cotree_diagnosis_facts *facts = cotree_diagnosis_describe(diagnosis);
    const bool has_values = cotree_circuit_describe(circuit)->has_values;
    const bool is_exact = facts->evidence != COTREE_BY_GENERIC_RANK;
    const char *verdict = !facts->solvable ? "No unique solution"
                          : is_exact       ? "One solution"
                                           : "Structurally sound";
    const bool has_frequency = has_values || facts->at_dc;
    char *text = format_text("%s%s%s", verdict, has_frequency ? " at " : "",
                             has_frequency ? analysis_name(facts->frequency).text : "");
    for (int32_t k = 0; k < facts->tally_count; k++) {
        const cotree_tally *t = &facts->tallies[k];
        const bool follows = k > 0 && (t->severity == COTREE_ERROR) ==
                                          (facts->tallies[k - 1].severity == COTREE_ERROR);
        const char *joint = follows ? ", " : t->severity == COTREE_ERROR ? ": " : "; ";
        char *longer = format_text("%s%s%s", text, joint, count_of_kind(t->kind, t->found).text);
        free(text);
        text = longer;
    }
    return text;
}

static const char *evidence_for(const cotree_diagnosis_facts *facts)
{
    switch (facts->evidence) {
    case COTREE_BY_TOPOLOGY:
        return facts->solvable ? "The verdict is topological: there is a normal tree, and every "
                                 "element is passive."
                               : "The verdict is topological: it holds for all values.";
    case COTREE_BY_EXACT_RANK:
        return "The verdict is exact: it is the rank of the equations, with each value as typed.";
    case COTREE_BY_GENERIC_RANK:
        return "The verdict is structural: what has no value counts as linear, with almost any "
               "value.";
    default:
        return "The verdict is numerical, from a sparse factorization, as the circuit is large.";
    }
}

static phrase value_of(const cotree_finding *f, cotree_complex value)
{
    const char *unit = strcmp(f->kind, "e-loop") == 0 ? "V" : "A";
    const double size = hypot(value.re, value.im);
    if (isnan(size))
        return phrase_of("%s", "");
    if (value.im == 0)
        return quantity(value.re, SHOWN_DIGITS, unit);
    return phrase_of("%s ∠ %.6g°", quantity(size, SHOWN_DIGITS, unit).text,
                     atan2(value.im, value.re) * (180 / M_PI));
}

static void add_member(text_table *table, const cotree_finding *f, const cotree_member *m)
{
    const char *sign = m->sign > 0 ? "+ " : m->sign < 0 ? "- " : "";
    char *cells[] = {
        format_text("  %s%s", sign, m->name),
        format_text("%s %s %s", m->from, strcmp(m->role, "coupling") ? "→" : "~", m->to),
        format_text("%s", value_of(f, m->value).text), format_text("%s", m->role),
        m->line ? format_text("%s:%d", m->file, m->line) : format_text("%s", "")};
    for (int k = 0; k < COUNT(cells); k++) {
        if (k != 2 || table->columns == COUNT(cells))
            text_table_add(table, cells[k]);
        free(cells[k]);
    }
}

static void print_members(FILE *out, const cotree_finding *f, bool everything)
{
    const int32_t shown =
        everything || f->member_count <= MEMBERS_SHOWN ? f->member_count : MEMBERS_SHOWN / 2;
    bool has_values = false;
    for (int32_t k = 0; k < shown; k++)
        has_values |= !isnan(f->members[k].value.re);
    text_table table = has_values ? text_table_new(5, "llrl") : text_table_new(4, "l");
    for (int32_t k = 0; k < shown; k++)
        add_member(&table, f, &f->members[k]);
    text_table_print(&table, out);
    if (shown < f->member_count)
        fprintf(out, "    and %s more; --all lists them\n", grouped(f->member_count - shown).text);
}

/* The message names a few nodes. */
static void print_all_nodes(FILE *out, const cotree_finding *f)
{
    fputs("  nodes:", out);
    for (int32_t k = 0, column = 8; k < f->node_count; k++) {
        const int width = 1 + text_width(f->nodes[k]);
        if (k > 0 && column + width > LINE_WIDTH)
            column = fprintf(out, "\n%8s", "") - 1;
        fprintf(out, " %s", f->nodes[k]);
        column += width;
    }
    fputc('\n', out);
}

static void print_finding(FILE *out, const cotree_finding *f, bool with_remedy, bool everything)
{
    const char *consistency = consistency_name(f->consistency);
    fprintf(out, "\n%s: %s%s%s\n  ", severity_name(f->severity), f->kind, consistency ? ", " : "",
            consistency ? consistency : "");
    print_wrapped(out, 2, f->message);
    print_members(out, f, everything);
    if (everything && f->node_count > 1)
        print_all_nodes(out, f);
    if (with_remedy) {
        fputs("  remedy: ", out);
        print_wrapped(out, 10, f->remedy);
    }
}

static void print_remainder(FILE *out, const cotree_tally *t, int32_t shown, bool everything)
{
    fprintf(out, "\n%s of %s %s shown", grouped(shown).text, count_of_kind(t->kind, t->found).text,
            shown == 1 ? "is" : "are");
    if (t->contradictory + t->redundant > 0)
        fprintf(out, " (in all, %s contradictory and %s redundant)", grouped(t->contradictory).text,
                grouped(t->redundant).text);
    fputs(everything ? ".\n" : "; check --all lists more.\n", out);
}

void print_diagnosis(FILE *out, const cotree_circuit *circuit, const cotree_diagnosis *diagnosis,
                     bool everything)
{
    const cotree_diagnosis_facts *facts = cotree_diagnosis_describe(diagnosis);
    print_circuit_heading(out, circuit);
    char *summary = diagnosis_summary(circuit, diagnosis);
    fprintf(out, "%s.\n", summary);
    free(summary);
    print_wrapped(out, 0, evidence_for(facts));
    if (facts->solvable && !facts->has_normal_tree)
        print_wrapped(out, 0,
                      "There is no normal tree, but controlled sources determine what its loops "
                      "or cutsets leave open.");
    for (int32_t kind = 0, first = 0; kind < facts->tally_count; kind++) {
        const cotree_tally *t = &facts->tallies[kind];
        const int32_t shown = everything || t->listed < FINDINGS_SHOWN ? t->listed : FINDINGS_SHOWN;
        for (int32_t k = 0; k < shown; k++) { /* a run of like findings ends in its remedy */
            const cotree_finding *f = &facts->findings[first + k];
            print_finding(out, f, k + 1 == shown || strcmp(f->remedy, f[1].remedy) != 0,
                          everything);
        }
        if (shown < t->found)
            print_remainder(out, t, shown, everything);
        first += t->listed;
    }
}

void print_finding_briefly(FILE *out, const cotree_circuit *circuit, const cotree_finding *f)
{
    if (f->member_count > 0 && f->members[0].line > 0)
        fprintf(out, "%s:%d", f->members[0].file, f->members[0].line);
    else
        fputs(cotree_circuit_describe(circuit)->source, out);
    fprintf(out, ": %s: %s: %s\n", severity_name(f->severity), f->kind, f->message);
}

void print_findings_briefly(FILE *out, const cotree_circuit *circuit,
                            const cotree_diagnosis *diagnosis)
{
    const cotree_diagnosis_facts *facts = cotree_diagnosis_describe(diagnosis);
    const char *source = cotree_circuit_describe(circuit)->source;
    for (int32_t k = 0; k < facts->finding_count; k++)
        print_finding_briefly(out, circuit, &facts->findings[k]);
    for (int32_t k = 0; k < facts->tally_count; k++) {
        const cotree_tally *t = &facts->tallies[k];
        if (t->listed < t->found)
            fprintf(out, "%s: %s: %s in all; check --all lists them\n", source,
                    severity_name(t->severity), count_of_kind(t->kind, t->found).text);
    }
}
