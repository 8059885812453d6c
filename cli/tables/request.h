/* The options that shape a table, which `compare` and `table` share. */
#ifndef CLI_TABLES_REQUEST_H
#define CLI_TABLES_REQUEST_H

#include "render/latex.h"
#include "tables/table.h"

extern const option columns_option, where_option, sort_option, pivot_option, reduce_option;
extern const option history_option;

#define TABLE_OPTIONS                                                                              \
    &columns_option, &where_option, &sort_option, &pivot_option, &reduce_option, &history_option,  \
        &standalone_option

#define TABLE_FORMATS                                                                              \
    (FORMAT_BIT(TEXT) | FORMAT_BIT(JSON) | FORMAT_BIT(JSONL) | FORMAT_BIT(CSV) |                   \
     FORMAT_BIT(MARKDOWN) | FORMAT_BIT(LATEX))

/* The items of every comma list that an option was given. */
typedef struct {
    char **items;
    int count;
} word_list;

word_list given_list(const invocation *call, const option *wanted);
void word_list_free(word_list *list);

/* Whether any of the options asks for more than the default table. */
bool table_is_shaped(const invocation *call);

/* Complains of what is wrong in the options, taking the labels from `set`. */
exit_code check_table_options(const invocation *call, const result_set *set);

/* Filters and sorts the rows as --where and --sort say. */
exit_code select_rows(const invocation *call, result_set *set);

/* Selects the rows, and writes them in the format of the call. For `on_its_own` see
 * table_add_notes(). */
exit_code write_results(FILE *out, const invocation *call, result_set *set, bool on_its_own);

#endif
