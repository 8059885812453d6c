#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/json.h"
#include "tables/records.h"

static json_t *list_libraries(json_t *libraries)
{
    char *list = format_text("%s", "");
    for (void *at = json_object_iter(libraries); at; at = json_object_iter_next(libraries, at)) {
        const char *version = json_string_value(json_object_iter_value(at));
        char *longer = format_text("%s%s%s %s", list, *list ? ", " : "", json_object_iter_key(at),
                                   version ? version : "?");
        free(list);
        list = longer;
    }
    json_t *text = *list ? json_string(list) : json_null();
    free(list);
    return text;
}

/* A generated circuit has its command for a title. */
static void add_generator_labels(json_t *labels, const char *title)
{
    const char *call = title ? strstr(title, "cotree generate ") : NULL;
    char words[4][32];
    if (!call || sscanf(call, "cotree generate %31s --size %31s --seed %31s --spread %31s",
                        words[0], words[1], words[2], words[3]) != COUNT(words))
        return;
    static const char *const names[] = {"family", "size", "seed", "spread"};
    set_member(labels, names[0], json_string_nocheck(words[0]));
    for (int k = 1; k < COUNT(names); k++) {
        double value;
        if (cotree_number_read(words[k], &value) == COTREE_OK && isfinite(value))
            set_member(labels, names[k], json_real(value));
    }
}

static json_t *derive(const json_t *record)
{
    json_t *derived = allocated(json_object()), *labels = allocated(json_object());
    set_member(derived, "record", json_incref((json_t *)record));
    set_member(derived, "libraries", list_libraries(member_at(record, "provenance.libraries")));
    set_member(derived, "labels", labels);
    add_generator_labels(labels, json_string_value(json_object_get(record, "title")));
    return derived;
}

static exit_code add_record(result_set *set, json_t *record, const char *name, int64_t line)
{
    const json_t *results = json_object_get(record, "results");
    if (!json_is_array(results) || !json_is_string(json_object_get(record, "circuit"))) {
        fprintf(stderr, "%s:%lld: this is not a result of 'cotree compare'\n", name,
                (long long)line);
        return EXIT_BAD_INPUT;
    }
    if (json_number_value(json_object_get(record, "schema")) != JSON_SCHEMA) {
        fprintf(stderr, "%s:%lld: this version reads only \"schema\": %d\n", name, (long long)line,
                JSON_SCHEMA);
        return EXIT_BAD_INPUT;
    }
    if (!set->owned)
        set->owned = allocated(json_array());
    json_t *derived = derive(record);
    if (json_array_append_new(set->owned, derived) != 0)
        out_of_memory();
    for (size_t k = 0; k == 0 || k < json_array_size(results); k++)
        records_add_row(set, (result_row){record, json_array_get(results, k), derived, 0});
    return EXIT_DONE;
}

static exit_code add_records(result_set *set, json_t *value, const char *name, int64_t line)
{
    if (!json_is_array(value))
        return add_record(set, value, name, line);
    for (size_t k = 0; k < json_array_size(value); k++)
        PROCEED(add_record(set, json_array_get(value, k), name, line));
    return EXIT_DONE;
}

static const char *skip_space(const char *at, const char *end)
{
    while (at < end && (*at == '\0' || strchr(" \t\r\n", *at)))
        at++;
    return at;
}

/* Where reading goes on if the line at `at` is a record cut short; else NULL. */
static const char *after_cut(const char *at, const char *end)
{
    static const char opening[] = "{\"schema\"";
    if (*at != '{')
        return NULL;
    while (++at < end && *at != '\n')
        if ((size_t)(end - at) >= strlen(opening) && !memcmp(at, opening, strlen(opening)))
            return at;
    return skip_space(at, end) == end ? end : NULL;
}

exit_code records_parse(result_set *set, const char *bytes, size_t length, const char *name)
{
    const char *const end = bytes + length, *counted = bytes;
    int64_t line = 1;
    for (const char *at = bytes; (at = skip_space(at, end)) < end;) {
        for (; counted < at; counted++)
            line += *counted == '\n';
        json_error_t error;
        json_t *value = json_loadb(at, (size_t)(end - at),
                                   JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
        if (value) {
            const exit_code code = add_records(set, value, name, line);
            json_decref(value);
            PROCEED(code);
            at += error.position;
            continue;
        }
        const bool on_one_line = end - at > 1 && at[0] == '{' && at[1] == '"';
        at = after_cut(at, end);
        if (!at) {
            fprintf(stderr, "%s:%lld: this is not JSON: %s\n", name,
                    (long long)line + (on_one_line ? 0 : error.line - 1), error.text);
            return EXIT_BAD_INPUT;
        }
        fprintf(stderr, "%s:%lld: warning: a record is cut short, and is left out\n", name,
                (long long)line);
    }
    return EXIT_DONE;
}

exit_code records_read(result_set *set, const char *path)
{
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!in)
        return complain(EXIT_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    char *bytes = NULL;
    size_t length = 0;
    for (size_t room = 1 << 16; !feof(in) && !ferror(in); room *= 2) {
        bytes = reallocate(bytes, (int64_t)room, 1);
        length += fread(bytes + length, 1, room - length, in);
    }
    exit_code code = EXIT_DONE;
    if (ferror(in))
        code = complain(EXIT_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    else if (bytes)
        code = records_parse(set, bytes, length, path);
    if (in != stdin)
        fclose(in);
    free(bytes);
    return code;
}
