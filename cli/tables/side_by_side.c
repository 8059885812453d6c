/* One circuit: a column for each solution, a line for each measure, and its meaning beside it. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/table.h"

static column_list choose_lines(const result_set *solved)
{
    static const char *const names[] = {
        "formulation", "tree",      "solver",           "unknowns",     "nonzeros",
        "fill",        "condition", "condition_scaled", "condition_2",  "iterations",
        "residual",    "deviation", "digits",           "digits_worst", "time",
        "fastest",     "slowest"};
    const bool repeated = cell_named(&solved->rows[0], "repeat").number > 1;
    column_list lines = {.count = 0};
    for (int k = 0; k < COUNT(names) - (repeated ? 0 : 2); k++)
        if (column_is_used(solved, column_named(names[k])))
            column_list_add(&lines, names[k]);
    return lines;
}

/* The width of the column of `row`, or of the headings for NULL. */
static int width_of(const result_row *row, const column_list *lines)
{
    int width = 0;
    for (int k = 0; k < lines->count; k++) {
        const column *c = &lines->at[k];
        char *shown = row ? cell_shown(cell_of(row, c), c->style) : NULL;
        const int own = text_width(shown ? shown : column_heading(c));
        width = own > width ? own : width;
        free(shown);
    }
    return width + 2;
}

static phrase legend_of(const result_set *solved, const column *c)
{
    bool estimated = false;
    for (int64_t k = 0; k < solved->count; k++)
        estimated |= cell_of(&solved->rows[k], c).estimated;
    const double repeats = cell_named(&solved->rows[0], "repeat").number;
    if (c->legend && c->style == STYLE_SECONDS && repeats > 1)
        return phrase_of("the median of %.0f runs", repeats);
    return phrase_of("%s%s", c->legend ? c->legend : "",
                     estimated && strcmp(c->name, "condition") == 0 ? "; ≈ is an estimate" : "");
}

static void print_legend_below(FILE *out, const result_set *solved, const column_list *lines)
{
    char *all = format_text("%s", "");
    for (int k = 0; k < lines->count; k++) {
        if (!lines->at[k].legend)
            continue;
        char *longer =
            format_text("%s%s%s: %s.", all, *all ? " " : "", column_heading(&lines->at[k]),
                        legend_of(solved, &lines->at[k]).text);
        free(all);
        all = longer;
    }
    fputs("\n  ", out);
    print_wrapped(out, 2, all);
    free(all);
}

static bool print_solved(FILE *out, const result_set *solved)
{
    const column_list lines = choose_lines(solved);
    int width = width_of(NULL, &lines), legend_width = 0;
    for (int64_t k = 0; k < solved->count; k++)
        width += width_of(&solved->rows[k], &lines);
    for (int k = 0; k < lines.count; k++)
        if (text_width(legend_of(solved, &lines.at[k]).text) > legend_width)
            legend_width = text_width(legend_of(solved, &lines.at[k]).text);
    if (width > TERMINAL_WIDTH)
        return false;
    const bool beside = width + 4 + legend_width <= TERMINAL_WIDTH;
    char *alignment = format_text("l%*sl", (int)solved->count, "");
    memset(alignment + 1, 'r', (size_t)solved->count);
    text_table table = text_table_new((int)solved->count + 2, alignment);
    for (int line = 0; line < lines.count; line++) {
        const column *c = &lines.at[line];
        text_table_add(&table, line == 0 ? "" : column_heading(c));
        for (int64_t k = 0; k < solved->count; k++) {
            char *shown = cell_shown(cell_of(&solved->rows[k], c), c->style);
            text_table_add(&table, shown);
            free(shown);
        }
        text_table_add(
            &table, beside && c->legend ? phrase_of("  %s", legend_of(solved, c).text).text : "");
    }
    text_table_print(&table, out);
    free(alignment);
    if (!beside)
        print_legend_below(out, solved, &lines);
    return true;
}

bool print_side_by_side(FILE *out, const result_set *set)
{
    result_set solved = {0};
    for (int64_t k = 0; k < set->count; k++)
        if (!row_trouble(&set->rows[k]))
            records_add_row(&solved, set->rows[k]);
    const bool printed = solved.count > 0 && print_solved(out, &solved);
    records_free(&solved);
    return printed;
}
