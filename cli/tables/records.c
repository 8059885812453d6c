#include "tables/records.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"

json_t *allocated(json_t *made)
{
    if (!made)
        out_of_memory();
    return made;
}

void set_member(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new_nocheck(object, key, value) != 0)
        out_of_memory();
}

json_t *member_at(const json_t *object, const char *path)
{
    for (size_t length; path[length = strcspn(path, ".")]; path += length + 1)
        object = json_object_getn(object, path, length);
    return json_object_get(object, path);
}

void records_add_row(result_set *set, result_row row)
{
    if (set->count == set->capacity) {
        set->capacity = 2 * set->capacity + 16;
        set->rows = reallocate(set->rows, set->capacity, sizeof *set->rows);
    }
    set->rows[set->count++] = row;
}

void records_unfold_histories(result_set *set)
{
    result_set folded = *set;
    *set = (result_set){.owned = folded.owned};
    for (int64_t k = 0; k < folded.count; k++) {
        result_row row = folded.rows[k];
        const size_t steps = json_array_size(json_object_get(row.result, "history"));
        while ((size_t)++row.step <= steps)
            records_add_row(set, row);
    }
    free(folded.rows);
}

void records_free(result_set *set)
{
    json_decref(set->owned);
    free(set->rows);
    *set = (result_set){0};
}
