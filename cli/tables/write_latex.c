/* A table for a manuscript: booktabs' rules, siunitx's columns, and the best values in bold. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/escape.h"
#include "render/latex.h"
#include "tables/table.h"

enum {
    ROWS_ON_A_PAGE = 40,
    REASON_MARKS = 26
};

typedef struct {
    FILE *out;
    const result_table *table;
    bool *is_text;         /* by column */
    double second;         /* in the unit of the times */
    const char *time_unit; /* for siunitx */
    const char *reasons[REASON_MARKS];
    int reason_count; /* on this sheet */
} typesetter;

/* One unit for all times, in which the longest has at most four digits before the point. */
static void choose_time_unit(typesetter *t)
{
    double longest = 0;
    for (int j = 0; j < t->table->column_count; j++)
        for (int64_t i = 0; i < t->table->row_count; i++)
            if (t->table->columns[j].column.style == STYLE_SECONDS)
                longest = fmax(longest, t->table->rows[i].cells[j].number);
    t->second = longest < 1e-3 ? 1e6 : longest < 10 ? 1e3 : 1;
    t->time_unit = longest < 1e-3 ? "$\\mu$s" : longest < 10 ? "ms" : "s";
}

static phrase number_for_siunitx(const typesetter *t, double number, cell_style style)
{
    if (style == STYLE_SECONDS && number > 0) {
        const phrase rounded = phrase_of("%.2e", number * t->second);
        const int decimals = 2 - (int)strtol(strchr(rounded.text, 'e') + 1, NULL, 10);
        return phrase_of("%.*f", decimals > 0 ? decimals : 0, strtod(rounded.text, NULL));
    }
    return number_shown(number,
                        style == STYLE_TENTHS || style == STYLE_SCIENTIFIC ? style : STYLE_LABEL);
}

static int greater(int a, size_t b)
{
    return (int)b > a ? (int)b : a;
}

/* siunitx reserves room by a model of the widest number. */
static void write_column_type(const typesetter *t, int j)
{
    static const char digits[] = "0123456789";
    int whole = 1, decimals = 0, exponent = 0;
    bool estimated = false, negative = false, small = false;
    for (int64_t i = 0; i < t->table->row_count; i++) {
        const cell c = t->table->rows[i].cells[j];
        if (isnan(c.number))
            continue;
        const phrase p = number_for_siunitx(t, c.number, t->table->columns[j].column.style);
        const char *point = strchr(p.text, '.'), *e = strchr(p.text, 'e');
        whole = greater(whole, strspn(p.text + (c.number < 0), digits));
        decimals = greater(decimals, point ? strspn(point + 1, digits) : 0);
        exponent = greater(exponent, e ? strlen(e + strspn(e, "e+-")) : 0);
        estimated |= c.estimated;
        negative |= c.number < 0;
        small |= e && e[1] == '-';
    }
    fprintf(t->out, "  S[table-format=%s%s%d.%d", estimated ? "\\approx" : "", negative ? "-" : "",
            whole, decimals);
    if (exponent > 0)
        fprintf(t->out, "e%s%d", small ? "-" : "", exponent);
    fputs("]\n", t->out);
}

static void write_heading(const typesetter *t, const column *c)
{
    if (c->latex)
        fputs(c->latex, t->out);
    else
        print_escaped(t->out, AS_LATEX, column_heading(c));
    if (c->style == STYLE_SECONDS || c->style == STYLE_HERTZ)
        fprintf(t->out, " (%s)", c->style == STYLE_HERTZ ? "Hz" : t->time_unit);
}

static void write_spans(const typesetter *t)
{
    const result_table *table = t->table;
    for (int j = 0; j < table->column_count; j = measure_end(table, j)) {
        fputs(j ? " & " : "", t->out);
        if (!table->columns[j].over)
            continue;
        fprintf(t->out, "\\multicolumn{%d}{c}{", measure_end(table, j) - j);
        write_heading(t, &table->columns[j].column);
        fputc('}', t->out);
    }
    fputs(" \\\\\n", t->out);
    for (int j = 0; j < table->column_count; j = measure_end(table, j))
        if (table->columns[j].over)
            fprintf(t->out, "\\cmidrule(l%s){%d-%d}\n",
                    measure_end(table, j) < table->column_count ? "r" : "", j + 1,
                    measure_end(table, j));
}

static void write_head(const typesetter *t)
{
    const result_table *table = t->table;
    fputs("\\begin{tabular}{@{}\n", t->out);
    for (int j = 0; j < table->column_count; j++)
        if (t->is_text[j])
            fputs("  l\n", t->out);
        else
            write_column_type(t, j);
    fputs(table->column_count ? "@{}}\n\\toprule\n" : "l}\n\\toprule\n", t->out);
    if (table->column_count > 0 && table->columns[table->column_count - 1].over)
        write_spans(t);
    for (int j = 0; j < table->column_count; j++) {
        fputs(j ? " & {" : "{", t->out);
        if (table->columns[j].over)
            print_escaped(t->out, AS_LATEX, table->columns[j].over);
        else
            write_heading(t, &table->columns[j].column);
        fputc('}', t->out);
    }
    fputs(" \\\\\n\\midrule\n", t->out);
}

static void write_cell(const typesetter *t, cell c, int j)
{
    const cell_style style = t->table->columns[j].column.style;
    if (t->is_text[j] || isnan(c.number) || (style == STYLE_HERTZ && c.number == 0)) {
        char *shown = cell_shown(c, style);
        fputs(cell_is_empty(c) ? "{--" : "{", t->out);
        print_escaped(t->out, AS_LATEX, cell_is_empty(c) ? "" : shown);
        fputc('}', t->out);
        free(shown);
    } else {
        fprintf(t->out, "%s%s%s", c.best ? "\\bfseries " : "", c.estimated ? "\\approx " : "",
                number_for_siunitx(t, c.number, style).text);
    }
}

static void write_reason_mark(typesetter *t, const char *reason)
{
    int k = 0;
    while (k < t->reason_count && strcmp(t->reasons[k], reason) != 0)
        k++;
    if (k == REASON_MARKS)
        return;
    t->reasons[k] = reason;
    t->reason_count += k == t->reason_count;
    fprintf(t->out, "\\textsuperscript{%c}", 'a' + k);
}

static void write_row(typesetter *t, int64_t i, bool first_on_sheet)
{
    const table_row *row = &t->table->rows[i];
    const int end = first_free_column(t->table, i), spare = t->table->column_count - end;
    for (int j = 0; j < end; j++) {
        fputs(j ? " & " : "", t->out);
        if (first_on_sheet || !cell_repeats(t->table, i, j))
            write_cell(t, row->cells[j], j);
    }
    if (row->status) {
        if (spare > 0)
            fprintf(t->out, "%s\\multicolumn{%d}{c}{\\textit{", end ? " & " : "", spare);
        else
            fprintf(t->out, " \\\\\n\\multicolumn{%d}{r@{}}{\\textit{", end);
        print_escaped(t->out, AS_LATEX, row->status);
        fputc('}', t->out);
        write_reason_mark(t, row->reason ? row->reason : row->status);
        fputc('}', t->out);
    }
    fputs(" \\\\\n", t->out);
}

/* The notes are as wide as the table, which is boxed to measure it. */
static void write_sheet(typesetter *t, int64_t first, int64_t end)
{
    const table_row *rows = t->table->rows;
    t->reason_count = 0;
    fputs("\\begingroup\n\\sisetup{reset-text-series=false, text-series-to-math, "
          "tight-spacing, group-digits=integer}%\n\\sbox0{",
          t->out);
    write_head(t);
    for (int64_t i = first; i < end; i++) {
        const bool after_several = i > first + 1 && rows[i - 1].group == rows[i - 2].group;
        const bool before_several = i + 1 < end && rows[i].group == rows[i + 1].group;
        if (i > first && rows[i].group != rows[i - 1].group && (after_several || before_several))
            fputs("\\addlinespace\n", t->out);
        write_row(t, i, i == first);
    }
    fputs("\\bottomrule\n\\end{tabular}}%\n\\begin{minipage}{\\wd0}\n\\usebox0\\par\\smallskip\n"
          "\\footnotesize\\raggedright\n",
          t->out);
    for (int k = 0; k < t->reason_count; k++) {
        fprintf(t->out, "\\textsuperscript{%c}", 'a' + k);
        print_escaped(t->out, AS_LATEX, t->reasons[k]);
        fputs("\\par\n", t->out);
    }
    for (int k = 0; end == t->table->row_count && k < t->table->note_count; k++) {
        print_escaped(t->out, AS_LATEX, t->table->notes[k]);
        fputs("\\par\n", t->out);
    }
    fputs("\\end{minipage}%\n\\endgroup\n", t->out);
}

/* Where the numbers come from, each fact once. */
static void write_provenance(FILE *out, const result_set *set)
{
    static const char *const names[] = {"version", "libraries", "cpu", "options", "input_hash"};
    for (int k = 0; k < COUNT(names); k++) {
        json_t *seen = allocated(json_object());
        for (int64_t i = 0; i < set->count; i++) {
            const char *value = cell_named(&set->rows[i], names[k]).text;
            if (!value || !*value || json_object_get(seen, value))
                continue;
            set_member(seen, value, json_true());
            const bool is_hash = k == COUNT(names) - 1;
            write_comment(out, is_hash ? "input" : k == 0 ? "cotree" : names[k], value);
        }
        json_decref(seen);
    }
}

/* A page ends between circuits, if one starts in its second half. */
static int64_t end_of_sheet(const result_table *table, int64_t first)
{
    if (table->row_count - first <= ROWS_ON_A_PAGE)
        return table->row_count;
    for (int64_t end = first + ROWS_ON_A_PAGE; end > first + ROWS_ON_A_PAGE / 2; end--)
        if (table->rows[end].group != table->rows[end - 1].group)
            return end;
    return first + ROWS_ON_A_PAGE;
}

void write_table_latex(FILE *out, const result_table *table, const result_set *set, bool standalone)
{
    latex_file file = latex_open(out, standalone, "booktabs,siunitx");
    write_provenance(out, set);
    typesetter t = {out, table, .is_text = allocate(table->column_count, sizeof(bool))};
    for (int j = 0; j < table->column_count; j++)
        t.is_text[j] = column_is_text(table, j);
    choose_time_unit(&t);
    for (int64_t first = 0; file.sheets == 0 || first < table->row_count;
         first = end_of_sheet(table, first)) {
        latex_open_sheet(&file);
        write_sheet(&t, first, end_of_sheet(table, first));
        latex_close_sheet(&file);
    }
    latex_close(&file);
    free(t.is_text);
}
