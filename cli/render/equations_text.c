#include <stdlib.h>
#include <string.h>

#include "render/buffer.h"
#include "render/equations.h"
#include "render/text.h"

enum {
    WIDEST_GRID = 16,
    WIDEST_SYMBOLS = 120, /* columns of a terminal */
    ROWS_IN_SUMMARY = 40
};

int32_t count_nonzeros(const cotree_equations_facts *system)
{
    int32_t count = 0;
    for (int32_t k = 0; k < system->start[system->order]; k++)
        count += !is_zero(system->values[k]);
    return count;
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

/* False, with nothing printed, if symbols make it too wide to read. */
static bool print_grid(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    text_table table = text_table_new(system->order + 3, "lr");
    text_table_add(&table, "");
    text_table_add_all(&table, system->unknowns, system->order);
    text_table_add_all(&table, (const char *[]){"", "right side"}, 2);
    text_buffer buffer;
    for (int32_t i = 0; i < system->order; i++) {
        text_table_add(&table, system->rows[i]);
        for (int32_t j = 0; j <= system->order; j++) {
            print_equations_entry(buffer_open(&buffer), AS_PLAIN, view, i, j);
            if (j == system->order)
                text_table_add(&table, "|");
            text_table_add(&table, buffer_close(&buffer));
            free(buffer.text);
        }
    }
    text_table_print(&table, buffer_open(&buffer));
    char *grid = buffer_close(&buffer);
    const bool fits = !view->terms || strcspn(grid, "\n") <= WIDEST_SYMBOLS;
    if (fits)
        fputs(grid, out);
    free(grid);
    return fits;
}

static void print_sign(FILE *out, bool negative, bool is_first)
{
    fputs(is_first ? (negative ? " -" : " ") : negative ? " - " : " + ", out);
}

static void print_symbolic_rows(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    int64_t k = 0;
    for (int32_t i = 0; i < system->order; i++) {
        const int64_t first = k;
        fprintf(out, "  %s:", system->rows[i]);
        for (int64_t end; k < view->term_count && view->terms[k].row == i; k = end) {
            end = end_of_entry(view, k);
            if (view->terms[k].column == system->order)
                break;
            char *text = terms_text(&view->terms[k], end - k);
            const bool is_sum = end - k > 1, negative = !is_sum && *text == '-';
            print_sign(out, negative, k == first);
            if (strcmp(text + negative, "1") != 0)
                fprintf(out, is_sum || strchr(text, '/') ? "(%s)·" : "%s·", text + negative);
            fputs(system->unknowns[view->terms[k].column], out);
            free(text);
        }
        fputs(k == first ? " 0 = " : " = ", out);
        print_equations_entry(out, AS_PLAIN, view, i, system->order);
        fputc('\n', out);
        while (k < view->term_count && view->terms[k].row == i)
            k++;
    }
}

static void print_term(FILE *out, cotree_complex z, const char *unknown, bool is_first)
{
    const bool negative = z.re < 0 || (z.re == 0 && z.im < 0);
    const cotree_complex size = negative ? (cotree_complex){0 - z.re, 0 - z.im} : z;
    print_sign(out, negative, is_first);
    if (size.re != 1 || size.im != 0)
        fprintf(out, size.re != 0 && size.im != 0 ? "(%s)·" : "%s·",
                complex_number(size, SHOWN_DIGITS).text);
    fputs(unknown, out);
}

/* The entries of each row are chained from the columns. */
static void print_rows(FILE *out, const cotree_equations_facts *system)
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
    for (int32_t i = 0; i < system->order; i++) {
        int printed = 0;
        fprintf(out, "  %s:", system->rows[i]);
        for (int32_t k = first[i] - 1; k >= 0; k = next[k] - 1)
            if (!is_zero(system->values[k]))
                print_term(out, system->values[k], system->unknowns[column[k]], printed++ == 0);
        fprintf(out, "%s = %s\n", printed ? "" : " 0",
                complex_number(system->right_side[i], SHOWN_DIGITS).text);
    }
    free(first);
    free(next);
    free(column);
}

void print_equations(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    int64_t nonzeros = view->terms ? 0 : count_nonzeros(system);
    for (int64_t k = 0; view->terms && k < view->term_count; k = end_of_entry(view, k))
        nonzeros += view->terms[k].column < system->order;
    print_circuit_heading(out, view->circuit);
    if (view->terms && system->frequency > 0)
        fprintf(out, "With s = jω: %s", system->formulation);
    else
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
    if (system->order <= WIDEST_GRID && print_grid(out, view))
        return;
    if (!view->everything && system->order > ROWS_IN_SUMMARY)
        fputs("--all, --format json or --format mtx gives the equations.\n", out);
    else if (view->terms)
        print_symbolic_rows(out, view);
    else
        print_rows(out, system);
}
