#include "report/html.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "program.h"
#include "render/escape.h"
#include "render/text.h"

enum {
    FIGURE_WIDTH = 760,
    MATRIX_DIGITS = 4
};

void html(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strstr(format, "%s")); format = mark + 2) {
        fwrite(format, 1, (size_t)(mark - format), out);
        print_escaped(out, AS_HTML, va_arg(arguments, const char *));
    }
    fputs(format, out);
    va_end(arguments);
}

static const char *side_of(const html_table *table, int column)
{
    const int last = (int)strlen(table->alignment) - 1;
    return table->alignment[column < last ? column : last] == 'r' ? " class=r" : "";
}

html_table html_table_open(FILE *out, const char *const *heads, int columns, const char *alignment)
{
    const html_table table = {out, alignment, columns, 0};
    fputs("<div class=wide><table class=data><thead><tr>", out);
    for (int k = 0; k < columns; k++)
        html(out, "<th%s>%s", side_of(&table, k), heads[k]);
    fputs("<tbody>", out);
    return table;
}

void html_strong_cell(html_table *table, const char *text, bool strong)
{
    if (table->column == 0)
        fputs("\n<tr>", table->out);
    html(table->out, strong ? "<td%s><b>%s</b>" : "<td%s>%s", side_of(table, table->column), text);
    table->column = (table->column + 1) % table->columns;
}

void html_cell(html_table *table, const char *text)
{
    html_strong_cell(table, text, false);
}

void html_remark_cell(html_table *table, const char *text)
{
    html(table->out, "<td class=remark colspan=%s>%s", grouped(table->columns - table->column).text,
         text);
    table->column = 0;
}

void html_table_close(html_table *table)
{
    fputs("\n</table></div>\n", table->out);
}

static void put_entry(FILE *out, cotree_complex z, const char *classes)
{
    const bool zero = z.re == 0 && z.im == 0;
    const phrase number = complex_number(z, MATRIX_DIGITS);
    fprintf(out, zero || *classes ? "<td class='%s%s'>" : "<td>%s%s", zero ? "z" : "", classes);
    for (const char *c = zero ? "0" : number.text; *c; c++)
        fputs(*c == '-' ? "−" : (const char[]){*c, '\0'}, out);
}

void html_put_matrix(FILE *out, const html_matrix *m)
{
    fputs("<div class=wide><table class=matrix><thead><tr><td>", out);
    for (int32_t j = 0; j < m->columns; j++)
        html(out, "<th>%s", m->column_names[j]);
    fputs(m->right_side ? "<td><th>right side<tbody>" : "<tbody>", out);
    for (int32_t i = 0; i < m->rows; i++) {
        html(out, "\n<tr%s><th>%s",
             m->starts_row_block && m->starts_row_block[i] ? " class=rule" : "", m->row_names[i]);
        for (int32_t j = 0; j < m->columns; j++) {
            const bool ruled = m->starts_column_block && m->starts_column_block[j];
            put_entry(out, m->entries[(int64_t)i * m->columns + j],
                      phrase_of("%s%s",
                                j == 0  ? " open"
                                : ruled ? " rule"
                                        : "",
                                j == m->columns - 1 ? " close" : "")
                          .text);
        }
        if (m->right_side) {
            fputs("<th>", out);
            put_entry(out, m->right_side[i], " open close");
        }
    }
    fputs("\n</table></div>\n", out);
}

void html_put_svg(FILE *out, const char *svg, const char *description)
{
    html(out, "<figure><img alt=\"%s\" src=\"data:image/svg+xml;charset=utf-8,", description);
    for (const char *c = svg; *c; c++)
        if (strchr("%#&\"\n", *c))
            fprintf(out, "%%%02X", *c);
        else
            fputc(*c, out);
    fputs("\"></figure>\n", out);
}

bool html_can_run(FILE *out, const char *program, const char *package)
{
    if (program_is_installed(program))
        return true;
    remark("note: a figure is left out, for want of '%s'; on Debian, install the package %s",
           program, package);
    html(out,
         "<p class=absent>This figure needs the program <code>%s</code>. On Debian, install the "
         "package <code>%s</code>.\n",
         program, package);
    return false;
}

void html_put_figure(FILE *out, exit_code (*draw)(const figure_target *target, const void *subject),
                     const void *subject, const char *description)
{
    if (!html_can_run(out, "gnuplot", "gnuplot-nox"))
        return;
    text_buffer buffer;
    const figure_target target = {buffer_open(&buffer), FORMAT_SVG, NULL, FIGURE_WIDTH};
    const exit_code code = draw(&target, subject);
    char *svg = buffer_close(&buffer);
    if (code == EXIT_DONE)
        html_put_svg(out, svg, description);
    else
        fputs("<p class=absent>The figure could not be drawn.\n", out);
    free(svg);
}
