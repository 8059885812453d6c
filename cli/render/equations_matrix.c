/* A system as LaTeX, CSV and Matrix Market. */
#include <stdlib.h>
#include <string.h>

#include "render/equations.h"
#include "render/text.h"

enum {
    LATEX_DIGITS = 4
};

static cotree_complex value_at(const cotree_equations_facts *system, int32_t i, int32_t j)
{
    if (j == system->order)
        return system->right_side[i];
    for (int32_t k = system->start[j]; k < system->start[j + 1]; k++)
        if (system->row[k] == i)
            return system->values[k];
    return (cotree_complex){0, 0};
}

static void print_latex_real(FILE *out, double value)
{
    const phrase plain = phrase_of("%.*g", LATEX_DIGITS, value);
    const int length = (int)strcspn(plain.text, "e");
    const long exponent = plain.text[length] ? strtol(plain.text + length + 1, NULL, 10) : 0;
    if (exponent == 0)
        fputs(plain.text, out);
    else if (length == 1 + (value < 0) && plain.text[length - 1] == '1')
        fprintf(out, "%s10^{%ld}", value < 0 ? "-" : "", exponent);
    else
        fprintf(out, "%.*s{\\cdot}10^{%ld}", length, plain.text, exponent);
}

static void print_latex_number(FILE *out, cotree_complex z)
{
    if (z.re != 0 || z.im == 0)
        print_latex_real(out, z.re);
    if (z.im == 0)
        return;
    fputs(z.im < 0 ? "-\\mathrm{j}" : z.re != 0 ? "+\\mathrm{j}" : "\\mathrm{j}", out);
    print_latex_real(out, z.im < 0 ? -z.im : z.im);
}

/* In parentheses a complex number is no formula to a spreadsheet, and NumPy reads it. */
static void print_csv_number(FILE *out, cotree_complex z)
{
    char re[COTREE_NUMBER_SIZE], im[COTREE_NUMBER_SIZE];
    cotree_number_write(z.re, re);
    if (z.im == 0)
        fputs(re, out);
    else
        fprintf(out, "(%s%s%sj)", re, z.im < 0 ? "" : "+", cotree_number_write(z.im, im));
}

static void print_symbols(FILE *out, markup language, const equations_view *view, int32_t i,
                          int32_t j)
{
    int64_t first = 0;
    for (int64_t end = view->term_count; first < end;) {
        const cotree_equation_term *middle = &view->terms[first + (end - first) / 2];
        if (middle->row < i || (middle->row == i && middle->column < j))
            first = middle - view->terms + 1;
        else
            end = middle - view->terms;
    }
    const cotree_equation_term *terms = &view->terms[first];
    const bool found = first < view->term_count && terms->row == i && terms->column == j;
    const int64_t count = found ? end_of_entry(view, first) - first : 0;
    if (language != AS_CSV) {
        print_terms(out, language, terms, count);
        return;
    }
    char *text = terms_text(terms, count);
    print_escaped(out, AS_CSV, text);
    free(text);
}

void print_equations_entry(FILE *out, markup language, const equations_view *view, int32_t i,
                           int32_t j)
{
    if (view->terms)
        print_symbols(out, language, view, i, j);
    else if (language == AS_PLAIN)
        fputs(complex_number(value_at(view->system, i, j), SHOWN_DIGITS).text, out);
    else
        (language == AS_CSV ? print_csv_number : print_latex_number)(out,
                                                                     value_at(view->system, i, j));
}

static void print_entry(FILE *out, markup language, const void *view, int32_t i, int32_t j)
{
    print_equations_entry(out, language, view, i, j);
}

static labelled_matrix as_matrix(const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    return (labelled_matrix){.rows = system->order,
                             .columns = system->order,
                             .row_names = system->rows,
                             .column_names = system->unknowns,
                             .row_blocks = system->row_blocks,
                             .column_blocks = system->unknown_blocks,
                             .is_system = true,
                             .source = view,
                             .print_entry = print_entry};
}

static void write_origin(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    write_comment(out, "circuit", cotree_circuit_describe(view->circuit)->source);
    write_comment(out, "formulation", system->formulation);
    if (system->tree)
        write_comment(out, "tree", system->tree);
    if (system->note)
        write_comment(out, "note", system->note);
    char hertz[COTREE_NUMBER_SIZE];
    write_comment(out, "frequency",
                  system->frequency == 0 ? "DC"
                  : view->terms
                      ? "any"
                      : phrase_of("%s Hz", cotree_number_write(system->frequency, hertz)).text);
}

void write_equations_latex(FILE *out, const equations_view *view, bool standalone)
{
    latex_file file = latex_open(out, standalone, NULL);
    write_origin(out, view);
    const labelled_matrix m = as_matrix(view);
    write_matrix_latex(&file, &m);
    latex_close(&file);
}

void write_equations_csv(FILE *out, const equations_view *view)
{
    const labelled_matrix m = as_matrix(view);
    write_matrix_csv(out, &m);
}

static bool is_complex(const cotree_equations_facts *system)
{
    bool found = false;
    for (int32_t k = 0; k < system->start[system->order]; k++)
        found |= system->values[k].im != 0;
    for (int32_t i = 0; i < system->order; i++)
        found |= system->right_side[i].im != 0;
    return found;
}

static void write_mtx_number(FILE *out, cotree_complex z, bool both_parts)
{
    char text[COTREE_NUMBER_SIZE];
    fputs(cotree_number_write(z.re, text), out);
    if (both_parts)
        fprintf(out, " %s", cotree_number_write(z.im, text));
    fputc('\n', out);
}

void write_equations_mtx(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    const bool both_parts = is_complex(system);
    fprintf(out, "%%%%MatrixMarket matrix coordinate %s general\n",
            both_parts ? "complex" : "real");
    write_origin(out, view);
    write_comment(out, "right side", "a file of its own, from --rhs PATH");
    mtx_names(out, "row", system->rows, system->order);
    mtx_names(out, "column", system->unknowns, system->order);
    fprintf(out, "%d %d %d\n", system->order, system->order, count_nonzeros(system));
    for (int32_t j = 0; j < system->order; j++)
        for (int32_t k = system->start[j]; k < system->start[j + 1]; k++)
            if (!is_zero(system->values[k])) {
                fprintf(out, "%d %d ", system->row[k] + 1, j + 1);
                write_mtx_number(out, system->values[k], both_parts);
            }
}

void write_right_side_mtx(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    const bool both_parts = is_complex(system);
    fprintf(out, "%%%%MatrixMarket matrix array %s general\n", both_parts ? "complex" : "real");
    write_origin(out, view);
    fprintf(out, "%d 1\n", system->order);
    for (int32_t i = 0; i < system->order; i++)
        write_mtx_number(out, system->right_side[i], both_parts);
}
