/* A table of results: chosen, sorted and pivoted once, then written in any format. */
#ifndef CLI_TABLES_TABLE_H
#define CLI_TABLES_TABLE_H

#include "tables/columns.h"

enum {
    MOST_COLUMNS = 128, /* in one list of names */
    TERMINAL_WIDTH = 100
};

/* Owns nothing: a label's name stays with the records or the options. */
typedef struct {
    column at[MOST_COLUMNS];
    int count;
} column_list;

/* A name that is no built-in column is a label. */
void column_list_add(column_list *list, const char *name);
bool column_list_has(const column_list *list, const char *name);

/* Adds each label that --label gave to some row. */
void column_list_add_labels(column_list *list, const result_set *set);

/* What tells the circuits of a set apart, whoever solved them: file, contents, frequency, labels.
 */
column_list circuit_identity(const result_set *set);

/* Whether two rows that agree in the columns `same` (or any two, if NULL) have different values. */
bool column_varies(const result_set *set, const column *c, const column_list *same);

/* Whether any row has a value. */
bool column_is_used(const result_set *set, const column *c);

typedef enum {
    REDUCE_MEDIAN,
    REDUCE_MIN,
    REDUCE_MAX,
    REDUCE_MEAN
} reduction;

typedef struct {
    column_list columns;
    column_list pivot; /* each value of these gets its own copy of the measures */
    bool merged;       /* rows that agree in all but the measures become one; so with any pivot */
    reduction reduce;
} table_layout;

/* The columns for a reader who named none, or only the measures of a pivot. */
void choose_columns(const result_set *set, output_format format, table_layout *layout);

typedef struct {
    column column;
    char *over; /* the value of the pivot that it stands under, or NULL */
} table_column;

typedef struct {
    cell *cells;
    const char *status, *reason; /* NULL unless the row has no solution */
    int64_t group;               /* rows of one circuit have the same */
} table_row;

/* It borrows texts from the set. Where a merged cell lacks a result, its text says why. */
typedef struct {
    table_column *columns;
    table_row *rows;
    char **notes; /* what a reader must know, a sentence or two each */
    int column_count, note_count;
    int64_t row_count;
} result_table;

result_table table_build(const result_set *set, const table_layout *layout);
void table_free(result_table *table);

/* The steps of table_build() that have files of their own. */
void table_merge_rows(result_table *table, const result_set *set, const table_layout *layout);
void table_mark_best(result_table *table, const table_layout *layout);

/* The number of `key` among those in `seen`, counting from 0 as they first come. Frees the key. */
int64_t key_number(json_t *seen, char *key);

/* NULL if the row has a solution, or its size where no more was asked; else its status. */
const char *row_trouble(const result_row *row);

/* Takes over `note`. */
void table_add_note(result_table *table, char *note);

/* Notes on what holds for all rows but has no column, and on estimates. A table that stands on its
 * own, with no heading or verdict round it, also gets the frequency, the machine and the outcome of
 * the cross-validation. */
void table_add_notes(result_table *table, const result_set *set, const table_layout *layout,
                     bool on_its_own);

/* A warning if the rows were timed on unlike machines, else NULL. The caller frees it. */
char *hardware_warning(const result_set *set);

/* Whether cell (i, j) only repeats the circuit of the row above. */
bool cell_repeats(const result_table *table, int64_t i, int j);

/* The first of the empty cells that end row i, where its status can stand. */
int first_free_column(const result_table *table, int64_t i);

/* One past the last of the pivoted columns that share column j's measure. */
int measure_end(const result_table *table, int j);

/* Whether a column holds only texts, which stand to the left. */
bool column_is_text(const result_table *table, int j);

/* A cell for people, marked if it is an estimate; "-" if it is empty. The caller frees it. */
char *cell_shown(cell c, cell_style style);

/* The width of the table as text. */
int table_text_width(const result_table *table);

void print_table_text(FILE *out, const result_table *table);
void write_table_markdown(FILE *out, const result_table *table);
void write_table_csv(FILE *out, const result_table *table);
void write_table_latex(FILE *out, const result_table *table, const result_set *set,
                       bool standalone);

/* The results of one circuit as columns, with a legend. False, and nothing printed, if they are
 * too many for a terminal. */
bool print_side_by_side(FILE *out, const result_set *set);

#endif
