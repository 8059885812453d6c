/* Writing HTML in which a user's names stay text. */
#ifndef CLI_REPORT_HTML_H
#define CLI_REPORT_HTML_H

#include "figures/canvas.h"

/* Like fprintf(), but the only conversion is %s, and its text is escaped. */
void html(FILE *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A table is opened with its heads, and filled cell by cell. */
typedef struct {
    FILE *out;
    const char *alignment; /* 'l' or 'r' for each column; the last holds for any further ones */
    int columns, column;
} html_table;

html_table html_table_open(FILE *out, const char *const *heads, int columns, const char *alignment);
void html_cell(html_table *table, const char *text);
void html_strong_cell(html_table *table, const char *text, bool strong);

/* One cell across the rest of the row. */
void html_remark_cell(html_table *table, const char *text);
void html_table_close(html_table *table);

/* A matrix in brackets, with named rows and columns. */
typedef struct {
    int32_t rows, columns;
    const char *const *row_names, *const *column_names;
    const bool *starts_row_block, *starts_column_block; /* a rule goes before these; or NULL */
    const cotree_complex *entries;                      /* row by row */
    const cotree_complex *right_side;                   /* or NULL */
} html_matrix;

void html_put_matrix(FILE *out, const html_matrix *m);

/* As an image of its own within the page, so that no two drawings share an id or a style. */
void html_put_svg(FILE *out, const char *svg, const char *description);

/* Whether `program` is installed. If not, the page and standard error name its package. */
bool html_can_run(FILE *out, const char *program, const char *package);

/* Puts in what `draw` draws with gnuplot, or else a line on why there is no figure. */
void html_put_figure(FILE *out, exit_code (*draw)(const figure_target *target, const void *subject),
                     const void *subject, const char *description);

#endif
