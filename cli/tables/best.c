/* The best value of a measure among the methods on one circuit. Values that print alike tie, and
 * where all tie none is the best. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/table.h"

typedef struct {
    double best, worst;
    bool entered;
} contest;

static void enter(contest *c, double number, column_role role)
{
    if (isnan(number))
        return;
    const double sign = role == LESS_IS_BETTER ? 1 : -1;
    if (!c->entered || sign * number < sign * c->best)
        c->best = number;
    if (!c->entered || sign * number > sign * c->worst)
        c->worst = number;
    c->entered = true;
}

static bool print_alike(double a, double b, cell_style style)
{
    return strcmp(number_shown(a, style).text, number_shown(b, style).text) == 0;
}

static bool has_methods_only(const column_list *pivot)
{
    for (int k = 0; k < pivot->count; k++)
        if (pivot->at[k].role != OF_METHOD)
            return false;
    return true;
}

/* The columns from `first` to `end` hold one measure, and compete within each group of rows. */
static void mark_columns(result_table *table, int first, int end)
{
    const column *measure = &table->columns[first].column;
    contest *contests = allocate(table->row_count, sizeof *contests);
    for (int64_t i = 0; i < table->row_count; i++)
        for (int j = first; j < end && !table->rows[i].status; j++)
            enter(&contests[table->rows[i].group], table->rows[i].cells[j].number, measure->role);
    for (int64_t i = 0; i < table->row_count; i++)
        for (int j = first; j < end && !table->rows[i].status; j++) {
            const contest *c = &contests[table->rows[i].group];
            cell *entry = &table->rows[i].cells[j];
            entry->best = c->entered && print_alike(entry->number, c->best, measure->style) &&
                          !print_alike(c->best, c->worst, measure->style);
        }
    free(contests);
}

void table_mark_best(result_table *table, const table_layout *layout)
{
    for (int first = 0, end; first < table->column_count; first = end) {
        end = has_methods_only(&layout->pivot) ? measure_end(table, first) : first + 1;
        if (table->columns[first].column.role >= LESS_IS_BETTER)
            mark_columns(table, first, end);
    }
}
