#include <math.h>

#include "messages.h"
#include "render/json.h"
#include "tables/records.h"

enum {
    DEEPEST = 32 /* ours go five deep */
};

/* Jansson's own writer would turn 11 into 11.0, and 0.1 into 0.10000000000000001. */
static void put_value(json_stream *j, const char *key, json_t *value)
{
    const double number = json_number_value(value);
    if (json_is_object(value) && j->depth < DEEPEST) {
        json_open_object(j, key);
        for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
            put_value(j, json_object_iter_key(at), json_object_iter_value(at));
        json_close(j);
    } else if (json_is_array(value) && j->depth < DEEPEST) {
        json_open_array(j, key);
        for (size_t k = 0; k < json_array_size(value); k++)
            put_value(j, NULL, json_array_get(value, k));
        json_close(j);
    } else if (json_is_boolean(value)) {
        json_put_bool(j, key, json_is_true(value));
    } else if (!json_is_number(value)) {
        json_put_string(j, key, json_string_value(value));
    } else if (number == floor(number) && fabs(number) < 1e15) {
        json_put_integer(j, key, (int64_t)number);
    } else {
        json_put_number(j, key, number);
    }
}

/* The record with its results in their first order. If some are gone, so are the indices of them.
 */
static json_t *narrow(json_t *record, const json_t *kept)
{
    json_t *copy = allocated(json_copy(record)), *results = allocated(json_array());
    const json_t *all = json_object_get(record, "results");
    set_member(copy, "results", results);
    for (size_t k = 0; k < json_array_size(all); k++)
        for (size_t at = 0; at < json_array_size(kept); at++)
            if (json_array_get(kept, at) == json_array_get(all, k) &&
                json_array_append(results, json_array_get(all, k)) != 0)
                out_of_memory();
    if (json_array_size(results) < json_array_size(all)) {
        json_object_del(copy, "worst");
        json_object_del(copy, "most_accurate");
    }
    return copy;
}

void records_write(FILE *out, const result_set *set, output_format format)
{
    for (int64_t k = 0; k < set->count; k++) {
        const result_row *row = &set->rows[k];
        if (!json_object_get(row->derived, "kept"))
            set_member(row->derived, "kept", json_array());
        if (row->result && json_array_append(json_object_get(row->derived, "kept"), row->result))
            out_of_memory();
    }
    json_stream j = json_stream_new(out, format == FORMAT_JSON ? 3 : 0);
    if (format == FORMAT_JSON)
        json_open_array(&j, NULL);
    for (int64_t k = 0; k < set->count; k++) {
        const result_row *row = &set->rows[k];
        const json_t *kept = json_object_get(row->derived, "kept");
        if (!kept)
            continue;
        json_t *record = narrow(row->record, kept);
        put_value(&j, NULL, record);
        json_decref(record);
        json_object_del(row->derived, "kept");
    }
    if (format == FORMAT_JSON)
        json_close(&j);
}
