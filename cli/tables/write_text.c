/* A table for a terminal. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/table.h"

enum {
    GAP = 2,
    LAST_REASON_START = 56 /* further right, a reason starts a line of its own */
};

static const char *heading_of(const table_column *c)
{
    return c->over ? c->over : column_heading(&c->column);
}

static int span_width(const int *widths, int first, int end)
{
    int width = -GAP;
    for (int j = first; j < end; j++)
        width += GAP + widths[j];
    return width;
}

static int *measure_columns(const result_table *table)
{
    int *widths = allocate(table->column_count, sizeof *widths);
    for (int j = 0; j < table->column_count; j++) {
        widths[j] = text_width(heading_of(&table->columns[j]));
        for (int64_t i = 0; i < table->row_count; i++) {
            char *shown = cell_shown(table->rows[i].cells[j], table->columns[j].column.style);
            widths[j] = text_width(shown) > widths[j] ? text_width(shown) : widths[j];
            free(shown);
        }
    }
    for (int j = 0; j < table->column_count; j = measure_end(table, j)) {
        const int lacking = text_width(column_heading(&table->columns[j].column)) -
                            span_width(widths, j, measure_end(table, j));
        widths[j] += lacking > 0 ? lacking : 0;
    }
    return widths;
}

int table_text_width(const result_table *table)
{
    int *widths = measure_columns(table);
    const int width = GAP + span_width(widths, 0, table->column_count);
    free(widths);
    return width;
}

/* Spaces are printed only before text, so that no line ends in one. */
typedef struct {
    FILE *out;
    int owed;
} line;

static void put_cell(line *l, const char *text, int width, bool left)
{
    const int padding = width - text_width(text);
    l->owed += GAP + (left ? 0 : padding);
    if (*text) {
        fprintf(l->out, "%*s", l->owed, "");
        for (const char *c = text; *c; c++)
            fputc((unsigned char)*c < ' ' ? ' ' : *c, l->out);
        l->owed = 0;
    }
    l->owed += left ? padding : 0;
}

/* "──── digits ────" over the columns of each pivoted measure. */
static void print_spans(FILE *out, const result_table *table, const int *widths)
{
    for (int j = 0; j < table->column_count; j = measure_end(table, j)) {
        const char *heading = column_heading(&table->columns[j].column);
        const int width = span_width(widths, j, measure_end(table, j));
        const int rule = width - text_width(heading) - 2;
        if (!table->columns[j].over || rule < 2) {
            const char *text = table->columns[j].over ? heading : "";
            fprintf(out, "%*s%s", GAP + width - text_width(text), "", text);
            continue;
        }
        fprintf(out, "%*s", GAP, "");
        for (int k = 0; k < rule; k++)
            fprintf(out, k == rule / 2 ? " %s ─" : "%.0s─", heading);
    }
    fputc('\n', out);
}

static void print_reason(line *l, const table_row *row, int start)
{
    const bool says_it = row->reason && !strncmp(row->reason, row->status, strlen(row->status));
    char *text = format_text("%s%s%s", says_it ? "" : row->status,
                             row->reason && !says_it ? ": " : "", row->reason ? row->reason : "");
    if (start > LAST_REASON_START) {
        start = 3 * GAP;
        fprintf(l->out, "\n%*s", start, "");
    } else {
        fprintf(l->out, "%*s", l->owed + GAP, "");
    }
    print_wrapped(l->out, start, text);
    free(text);
}

void print_table_text(FILE *out, const result_table *table)
{
    const int columns = table->column_count;
    int *widths = measure_columns(table);
    bool *left = allocate(columns, sizeof *left), has_reasons = false;
    if (columns > 0 && table->columns[columns - 1].over)
        print_spans(out, table, widths);
    line l = {out, 0};
    for (int j = 0; j < columns; j++) {
        left[j] = column_is_text(table, j);
        has_reasons |= strcmp(table->columns[j].column.name, "reason") == 0;
        put_cell(&l, heading_of(&table->columns[j]), widths[j], left[j]);
    }
    fputc('\n', out);
    for (int64_t i = 0; i < table->row_count; i++) {
        const int end = first_free_column(table, i);
        l.owed = 0;
        for (int j = 0; j < end; j++) {
            char *shown = cell_shown(table->rows[i].cells[j], table->columns[j].column.style);
            put_cell(&l, cell_repeats(table, i, j) && j < columns - 1 ? "" : shown, widths[j],
                     left[j]);
            free(shown);
        }
        if (table->rows[i].status && !has_reasons)
            print_reason(&l, &table->rows[i], 2 * GAP + span_width(widths, 0, end));
        else
            fputc('\n', out);
    }
    fputs(table->note_count ? "\n" : "", out);
    for (int k = 0; k < table->note_count; k++)
        print_wrapped(out, 0, table->notes[k]);
    free(widths);
    free(left);
}
