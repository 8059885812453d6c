#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/equations.h"
#include "render/text.h"

enum {
    WIDEST_GRID = 16,
    ROWS_IN_SUMMARY = 40
};

static bool is_zero(cotree_complex z)
{
    return z.re == 0 && z.im == 0;
}

static void print_blocks(FILE *out, const char *label, const char *const *blocks, int32_t order)
{
    fprintf(out, "  %-9s", label);
    for (int32_t first = 0, end = 0; first < order; first = end) {
        while (end < order && strcmp(blocks[end], blocks[first]) == 0)
            end++;
        fprintf(out, "%s %s (%s)", first ? "," : "", blocks[first], grouped(end - first).text);
    }
    fputc('\n', out);
}

static void print_grid(FILE *out, const cotree_equations_facts *system)
{
    text_table table = text_table_new(system->order + 3, "lr");
    text_table_add(&table, "");
    text_table_add_all(&table, system->unknowns, system->order);
    text_table_add_all(&table, (const char *[]){"", "right side"}, 2);
    for (int32_t i = 0; i < system->order; i++) {
        text_table_add(&table, system->rows[i]);
        for (int32_t j = 0; j < system->order; j++) {
            cotree_complex value = {0, 0};
            for (int32_t k = system->start[j]; k < system->start[j + 1]; k++)
                if (system->row[k] == i)
                    value = system->values[k];
            text_table_add(&table, complex_number(value, SHOWN_DIGITS).text);
        }
        text_table_add(&table, "|");
        text_table_add(&table, complex_number(system->right_side[i], SHOWN_DIGITS).text);
    }
    text_table_print(&table, out);
}

static void print_term(FILE *out, cotree_complex z, const char *unknown)
{
    const bool negative = z.re < 0 || (z.re == 0 && z.im < 0);
    const cotree_complex size = negative ? (cotree_complex){0 - z.re, 0 - z.im} : z;
    fputs(negative ? " - " : " + ", out);
    if (size.re != 1 || size.im != 0)
        fprintf(out, size.re != 0 && size.im != 0 ? "(%s)·" : "%s·",
                complex_number(size, SHOWN_DIGITS).text);
    fputs(unknown, out);
}

/* The entries of each row are chained from the columns. */
static void print_rows(FILE *out, const cotree_equations_facts *system, int32_t rows)
{
    const int32_t entries = system->start[system->order];
    int32_t *first = allocate(system->order, sizeof *first); /* entry + 1, as is `next` */
    int32_t *next = allocate(entries, sizeof *next), *column = allocate(entries, sizeof *column);
    for (int32_t j = system->order; j-- > 0;)
        for (int32_t k = system->start[j]; k < system->start[j + 1]; k++) {
            column[k] = j;
            next[k] = first[system->row[k]];
            first[system->row[k]] = k + 1;
        }
    for (int32_t i = 0; i < rows; i++) {
        fprintf(out, "  %s:%s", system->rows[i], first[i] ? "" : " 0");
        for (int32_t k = first[i] - 1; k >= 0; k = next[k] - 1)
            if (!is_zero(system->values[k]))
                print_term(out, system->values[k], system->unknowns[column[k]]);
        fprintf(out, " = %s\n", complex_number(system->right_side[i], SHOWN_DIGITS).text);
    }
    free(first);
    free(next);
    free(column);
}

void print_equations(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    int64_t nonzeros = 0;
    for (int32_t k = 0; k < system->start[system->order]; k++)
        nonzeros += !is_zero(system->values[k]);
    print_circuit_heading(out, view->circuit);
    fprintf(out, "At %s: %s", analysis_name(system->frequency).text, system->formulation);
    if (system->tree)
        fprintf(out, " on the %s tree", system->tree);
    fprintf(out, ", %s, %s\n", counted(system->order, "unknown", "unknowns").text,
            counted(nonzeros, "nonzero", "nonzeros").text);
    if (system->order == 0)
        return;
    print_blocks(out, "unknowns", system->unknown_blocks, system->order);
    print_blocks(out, "rows", system->row_blocks, system->order);
    if (system->note)
        fprintf(out, "  %-9s %s\n", "note", system->note);
    fputc('\n', out);
    if (system->order <= WIDEST_GRID)
        print_grid(out, system);
    else if (view->everything || system->order <= ROWS_IN_SUMMARY)
        print_rows(out, system, system->order);
    else
        fputs("--all or --format json gives the equations.\n", out);
}
