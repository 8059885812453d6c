/* The JSON records that `compare` writes, one for each circuit and frequency, seen as rows. */
#ifndef CLI_TABLES_RECORDS_H
#define CLI_TABLES_RECORDS_H

#include <jansson.h>

#include "command.h"

/* One result of one record. The row borrows all three objects from its set. */
typedef struct {
    json_t *record;
    json_t *result;  /* NULL if the circuit gave none; the record then has the reason */
    json_t *derived; /* texts and labels that follow from the record */
    int32_t step;    /* from 1 in a row of a residual history, else 0 */
} result_row;

/* Start from {0}. */
typedef struct {
    json_t *owned;
    result_row *rows;
    int64_t count, capacity;
} result_set;

/* Adds the rows of each record in `bytes`, which hold objects or arrays of them, one after another.
 * A last line cut short is left out with a warning, also where a resumed run has written on after
 * it. Anything else that is no record is "name:line: cause". */
exit_code records_parse(result_set *set, const char *bytes, size_t length, const char *name);

/* The same from a file; "-" is standard input. */
exit_code records_read(result_set *set, const char *path);

void records_add_row(result_set *set, result_row row);

/* Replaces each row by a row for each iteration in its history. */
void records_unfold_histories(result_set *set);

/* Writes the records again, as JSON or JSON Lines, in the order of their first rows. Each keeps
 * only the results that are still among the rows. */
void records_write(FILE *out, const result_set *set, output_format format);

void records_free(result_set *set);

/* The member at a path such as "seconds.total", or NULL. */
json_t *member_at(const json_t *object, const char *path);

/* Each ends the program if Jansson has run out of memory. The second takes over `value`. */
json_t *allocated(json_t *made) __attribute__((returns_nonnull));
void set_member(json_t *object, const char *key, json_t *value);

#endif
