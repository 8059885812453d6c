/* A table as CSV, with every digit, and as Markdown. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/escape.h"
#include "tables/table.h"

/* Whether some row's reason lacks a column. */
static bool needs_reasons(const result_table *table)
{
    for (int j = 0; j < table->column_count; j++)
        if (strcmp(table->columns[j].column.name, "reason") == 0)
            return false;
    for (int64_t i = 0; i < table->row_count; i++)
        if (table->rows[i].status)
            return true;
    return false;
}

static bool can_be_estimated(const result_table *table)
{
    for (int j = 0; j < table->column_count; j++) {
        const char *name = table->columns[j].column.name;
        if (strcmp(name, "condition") == 0 || strcmp(name, "condition_scaled") == 0)
            return true;
    }
    return false;
}

static void write_heading(FILE *out, markup language, const char *heading, const char *over)
{
    char *both = format_text("%s%s%s", heading, over ? " " : "", over ? over : "");
    print_escaped(out, language, both);
    free(both);
}

static void write_csv_row(FILE *out, const result_table *table, const table_row *row)
{
    for (int j = 0; j < table->column_count; j++) {
        const cell c = row->cells[j];
        fputs(j ? "," : "", out);
        if (!isnan(c.number))
            fputs(number_shown(c.number, STYLE_LABEL).text, out);
        else if (c.text)
            print_escaped(out, AS_CSV, c.text);
    }
}

void write_table_csv(FILE *out, const result_table *table)
{
    const bool estimates = can_be_estimated(table), reasons = needs_reasons(table);
    for (int j = 0; j < table->column_count; j++) {
        fputs(j ? "," : "", out);
        write_heading(out, AS_CSV, table->columns[j].column.name, table->columns[j].over);
    }
    fprintf(out, "%s%s\n", estimates ? ",condition_estimated" : "", reasons ? ",reason" : "");
    for (int64_t i = 0; i < table->row_count; i++) {
        const table_row *row = &table->rows[i];
        write_csv_row(out, table, row);
        bool estimated = false;
        for (int j = 0; j < table->column_count; j++)
            estimated |= row->cells[j].estimated;
        fprintf(out, "%s%s", !estimates ? "" : estimated ? ",yes" : ",no", reasons ? "," : "");
        if (reasons && row->status)
            print_escaped(out, AS_CSV, row->reason ? row->reason : row->status);
        fputc('\n', out);
    }
}

static void write_markdown_row(FILE *out, const result_table *table, const table_row *row)
{
    for (int j = 0; j < table->column_count; j++) {
        char *shown = cell_shown(row->cells[j], table->columns[j].column.style);
        fputs(row->cells[j].best ? "| **" : "| ", out);
        print_escaped(out, AS_MARKDOWN, shown);
        fputs(row->cells[j].best ? "** " : " ", out);
        free(shown);
    }
}

void write_table_markdown(FILE *out, const result_table *table)
{
    const bool reasons = needs_reasons(table);
    for (int j = 0; j < table->column_count; j++) {
        fputs(j ? " | " : "| ", out);
        write_heading(out, AS_MARKDOWN, column_heading(&table->columns[j].column),
                      table->columns[j].over);
    }
    fputs(reasons ? " | reason |\n" : " |\n", out);
    for (int j = 0; j < table->column_count; j++)
        fputs(column_is_text(table, j) ? "| --- " : "| ---: ", out);
    fputs(reasons ? "| --- |\n" : "|\n", out);
    for (int64_t i = 0; i < table->row_count; i++) {
        const table_row *row = &table->rows[i];
        write_markdown_row(out, table, row);
        fputs(reasons ? "| " : "", out);
        if (reasons && row->status)
            print_escaped(out, AS_MARKDOWN, row->reason ? row->reason : row->status);
        fputs(reasons ? " |\n" : "|\n", out);
    }
    for (int k = 0; k < table->note_count; k++) {
        fputc('\n', out);
        print_escaped(out, AS_MARKDOWN, table->notes[k]);
        fputc('\n', out);
    }
}
