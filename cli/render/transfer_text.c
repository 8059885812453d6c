#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/exact.h"
#include "render/transfer.h"

enum {
    MOST_DIGITS = 30, /* of a coefficient that is shown exactly */
    MOST_TERMS = 1000,
    MOST_DEGREE = 120,
    LABEL_WIDTH = 9 /* of "  H(s) = " */
};

static bool has_long_coefficient(cotree_polynomial p)
{
    for (int32_t k = 0; k < p.term_count; k++)
        if (significant_digits(p.terms[k].coefficient) > MOST_DIGITS)
            return true;
    return false;
}

static void print_fraction(FILE *out, const char *label, const char *above, const char *below)
{
    const int upper = text_width(above), lower = text_width(below);
    const int width = upper > lower ? upper : lower;
    fprintf(out, "%*s%s\n%s", LABEL_WIDTH + (width - upper) / 2, "", above, label);
    for (int k = 0; k < width; k++)
        fputs("─", out);
    fprintf(out, "\n%*s%s\n", LABEL_WIDTH + (width - lower) / 2, "", below);
}

/* `at` is "s" or "0". Returns whether anything was rounded or left out. */
static bool print_ratio(FILE *out, const transfer_view *view, cotree_ratio h, const char *at)
{
    const int32_t terms = h.numerator.term_count + h.denominator.term_count;
    if (!view->everything && (terms > MOST_TERMS || degree_of(h.denominator) > MOST_DEGREE)) {
        fprintf(out, "  H(%s) has %s over %s.\n", at,
                counted(h.numerator.term_count, "term", "terms").text,
                counted(h.denominator.term_count, "term", "terms").text);
        return true;
    }
    formula_style style = transfer_style(view->facts, NOTATION_SHORT);
    if (!view->everything &&
        (has_long_coefficient(h.numerator) || has_long_coefficient(h.denominator)))
        style.divisor = h.denominator.terms[0].coefficient;
    const char *equals = style.divisor ? "≈" : "=";
    const phrase label = phrase_of("  H(%s) %s ", at, equals);
    char *above = formula_of(h.numerator, &style), *below = formula_of(h.denominator, &style);
    if (strcmp(below, "1") == 0) {
        fputs(label.text, out);
        print_wrapped(out, LABEL_WIDTH, above);
    } else if (LABEL_WIDTH + fmax(text_width(above), text_width(below)) <= LINE_WIDTH) {
        print_fraction(out, label.text, above, below);
    } else {
        fprintf(out, "  H(%s) = N(%s)/D(%s)\n  N(%s) %s ", at, at, at, at, equals);
        print_wrapped(out, LABEL_WIDTH, above);
        fprintf(out, "  D(%s) %s ", at, equals);
        print_wrapped(out, LABEL_WIDTH, below);
    }
    free(above);
    free(below);
    return style.divisor != NULL;
}

static void print_dc_gain(FILE *out, const cotree_transfer_facts *facts)
{
    const double gain = facts->dc_gain;
    const char *unit = transfer_unit(facts);
    if (isinf(gain)) {
        fputs("DC gain: infinite\n", out);
        return;
    }
    fprintf(out, "DC gain: %s",
            *unit ? quantity(gain, SHOWN_DIGITS, unit).text : phrase_of("%g", gain).text);
    const cotree_ratio h = facts->at_dc;
    if (facts->symbol_count == 0 && gain != 0 &&
        strcmp(h.denominator.terms->coefficient, "1") != 0 &&
        strlen(h.numerator.terms->coefficient) + strlen(h.denominator.terms->coefficient) <=
            MOST_DIGITS)
        fprintf(out, ", exactly %s/%s", h.numerator.terms->coefficient,
                h.denominator.terms->coefficient);
    if (!*unit && gain != 0)
        fprintf(out, " (%.4g dB)", 20 * log10(fabs(gain)));
    fputc('\n', out);
}

static bool print_titled_roots(FILE *out, const transfer_view *view, const char *one,
                               const char *many, const cotree_root *roots, int32_t count)
{
    int32_t total = 0;
    for (int32_t k = 0; k < count; k++)
        total += roots[k].multiplicity;
    if (count == 0)
        fprintf(out, "\nNo %s\n", many);
    if (count <= 0)
        return false;
    fprintf(out, "\n%s\n", counted(total, one, many).text);
    return print_roots(out, roots, count, view->everything);
}

void print_transfer(FILE *out, const transfer_view *view)
{
    static const char *const kinds[2][2] = {{"a voltage gain", "an admittance in S"},
                                            {"an impedance in Ω", "a current gain"}};
    const cotree_transfer_facts *facts = view->facts;
    print_circuit_heading(out, view->circuit);
    fprintf(out, "H(s) = %s/%s, %s, with s in rad/s\n\n", facts->probe, facts->input,
            kinds[facts->input_is_current][facts->probe_is_current]);
    bool cut = print_ratio(out, view, facts->function, "s");
    const bool has_s =
        degree_of(facts->function.numerator) || degree_of(facts->function.denominator);
    if (facts->symbol_count > 0 && has_s && facts->at_dc.denominator.term_count > 0) {
        fputc('\n', out);
        cut |= print_ratio(out, view, facts->at_dc, "0");
    }
    if (!isnan(facts->dc_gain)) {
        fputs(facts->symbol_count > 0 ? "\nWith the circuit's values for the symbols:\n" : "\n",
              out);
        print_dc_gain(out, facts);
    }
    cut |= print_titled_roots(out, view, "pole", "poles", facts->poles, facts->pole_count);
    if (facts->function.numerator.term_count > 0)
        cut |= print_titled_roots(out, view, "zero", "zeros", facts->zeros, facts->zero_count);
    print_notes(out, facts->notes, facts->note_count);
    if (cut)
        fputs("\n--all, --format json and --format latex give everything, exactly.\n", out);
}
