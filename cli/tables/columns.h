/* What can be asked of a row: the columns by name, and their values. */
#ifndef CLI_TABLES_COLUMNS_H
#define CLI_TABLES_COLUMNS_H

#include <math.h>

#include "render/text.h"
#include "tables/records.h"

/* A text, a number or neither. The text is borrowed from the rows. */
typedef struct {
    const char *text;
    double number; /* NaN if there is none */
    bool estimated;
    bool best; /* set by a table */
} cell;

#define EMPTY_CELL ((cell){.number = NAN})

static inline bool cell_is_empty(cell c)
{
    return !c.text && isnan(c.number);
}

typedef enum {
    STYLE_TEXT,
    STYLE_LABEL, /* a text or a number, as it was given */
    STYLE_COUNT,
    STYLE_TENTHS,
    STYLE_SCIENTIFIC,
    STYLE_SECONDS,
    STYLE_HERTZ
} cell_style;

typedef enum {
    OF_CIRCUIT, /* the same for all results of a record */
    OF_METHOD,  /* tells those results apart */
    MEASURED,
    LESS_IS_BETTER,
    MORE_IS_BETTER
} column_role;

typedef struct column column;
struct column {
    const char *name;
    column_role role;
    cell_style style;
    const char *heading; /* for people, where the name will not do */
    const char *latex;   /* a heading, where the plain one will not do */
    const char *path;    /* in the record or the result, where it is not the name */
    cell (*derive)(const result_row *row, const column *self);
    const char *legend; /* a few words, for a measure that needs them */
};

static inline bool is_measure(const column *c)
{
    return c->role >= MEASURED;
}

/* The built-in columns; NULL past the last. */
const column *column_at(int index);

/* A built-in column, or NULL. */
const column *column_named(const char *name);

/* The column of a label. It borrows the name. */
column label_column(const char *name);

/* A built-in column, or a label that some row has. Else it complains, listing them. */
exit_code column_find(const result_set *set, const char *name, column *found);

const char *column_heading(const column *c);

cell cell_of(const result_row *row, const column *c);
cell cell_named(const result_row *row, const char *name); /* of a built-in column */

/* Numbers by value, then texts with their digits by value (R2 before R10), then empty cells. */
int cells_compare(cell a, cell b);

/* A cell's number for people, rounded as its style asks: "55,109", "1.2e-16", "3.05 ms". */
phrase number_shown(double number, cell_style style);

/* A text that two rows share exactly if they agree in these columns. The caller frees it. */
char *row_key(const result_row *row, const column *columns, int count);

#endif
