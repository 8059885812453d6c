/* --where and --sort. */
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/request.h"

typedef struct {
    column column;
    bool less, equal, greater; /* the outcomes that pass */
    const char *values;        /* a comma list */
} row_test;

static bool read_number(const char *text, double *number)
{
    if (strcmp(text, "DC") != 0 && strcmp(text, "dc") != 0)
        return cotree_number_read(text, number) == COTREE_OK;
    *number = 0;
    return true;
}

static bool matches(cell c, const char *values)
{
    for (;; values++) {
        const size_t length = strcspn(values, ",");
        char *value = format_text("%.*s", (int)length, values);
        double number;
        const bool same = c.text ? strcmp(value, c.text) == 0 || fnmatch(value, c.text, 0) == 0
                          : isnan(c.number) ? length == 0
                                            : read_number(value, &number) && number == c.number;
        free(value);
        values += length;
        if (same || *values == '\0')
            return same;
    }
}

static bool passes(const result_row *row, const row_test *test)
{
    const cell c = cell_of(row, &test->column);
    if (test->less == test->greater)
        return matches(c, test->values) == test->equal;
    double bound;
    return read_number(test->values, &bound) &&
           ((test->less && c.number < bound) || (test->equal && c.number == bound) ||
            (test->greater && c.number > bound));
}

/* Cuts `text` after the column's name. */
static exit_code read_test(char *text, const result_set *set, row_test *test)
{
    static const struct {
        const char *sign;
        bool less, equal, greater;
    } relations[] = {{"<=", true, true, false}, {">=", false, true, true},
                     {"!=", true, false, true}, {"==", false, true, false},
                     {"=", false, true, false}, {"<", true, false, false},
                     {">", false, false, true}};
    char *name_end = text + strcspn(text, " <>!=");
    const char *sign = name_end + strspn(name_end, " ");
    int k = 0;
    while (k < COUNT(relations) && strncmp(sign, relations[k].sign, strlen(relations[k].sign)) != 0)
        k++;
    if (k == COUNT(relations))
        return complain(EXIT_BAD_INPUT,
                        "--where takes a column, one of = != < <= > >=, and a value, not '%s'",
                        text);
    const char *values = sign + strlen(relations[k].sign);
    *test = (row_test){.less = relations[k].less,
                       .equal = relations[k].equal,
                       .greater = relations[k].greater,
                       .values = values + strspn(values, " ")};
    double bound;
    if (test->less != test->greater && !read_number(test->values, &bound))
        return complain(EXIT_BAD_INPUT, "in --where '%s', %s needs a number", text,
                        relations[k].sign);
    *name_end = '\0';
    return column_find(set, text, &test->column);
}

/* Every test is read against all rows, so that an earlier one cannot hide a label. */
static exit_code filter(const invocation *call, result_set *set)
{
    bool *dropped = allocate(set->count, sizeof *dropped);
    exit_code code = EXIT_DONE;
    for (int s = 0; s < call->setting_count && code == EXIT_DONE; s++) {
        if (call->settings[s].option != &where_option)
            continue;
        char *text = format_text("%s", call->settings[s].value);
        row_test test;
        code = read_test(text, set, &test);
        for (int64_t k = 0; code == EXIT_DONE && k < set->count; k++)
            dropped[k] |= !passes(&set->rows[k], &test);
        free(text);
    }
    int64_t kept = 0;
    for (int64_t k = 0; k < set->count; k++)
        if (!dropped[k])
            set->rows[kept++] = set->rows[k];
    set->count = kept;
    free(dropped);
    return code;
}

typedef struct {
    cell key;
    int direction;
    int64_t place;
    result_row row;
} sorted_row;

/* Empty cells come last either way, and equal rows keep their order. */
static int compare_rows(const void *left, const void *right)
{
    const sorted_row *a = left, *b = right;
    const int direction = cell_is_empty(a->key) || cell_is_empty(b->key) ? 1 : a->direction;
    const int order = direction * cells_compare(a->key, b->key);
    return order ? order : (a->place > b->place) - (a->place < b->place);
}

static exit_code sort_by(result_set *set, const char *name)
{
    column key;
    PROCEED(column_find(set, name + (*name == '-'), &key));
    sorted_row *rows = allocate(set->count, sizeof *rows);
    for (int64_t k = 0; k < set->count; k++)
        rows[k] =
            (sorted_row){cell_of(&set->rows[k], &key), *name == '-' ? -1 : 1, k, set->rows[k]};
    qsort(rows, (size_t)set->count, sizeof *rows, compare_rows);
    for (int64_t k = 0; k < set->count; k++)
        set->rows[k] = rows[k].row;
    free(rows);
    return EXIT_DONE;
}

exit_code select_rows(const invocation *call, result_set *set)
{
    word_list keys = given_list(call, &sort_option);
    exit_code code = EXIT_DONE;
    for (int k = keys.count; k-- > 0 && code == EXIT_DONE;)
        code = sort_by(set, keys.items[k]);
    word_list_free(&keys);
    return code == EXIT_DONE ? filter(call, set) : code;
}
