/* What a table must say beyond its cells. */
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "tables/table.h"

enum {
    MOST_NAMED = 4
};

static void append(char **text, const char *before, const char *word, const char *after)
{
    char *longer = format_text("%s%s%s%s", *text ? *text : "", before, word, after);
    free(*text);
    *text = longer;
}

/* Adds up to MOST_NAMED different words to a list, with commas between them. */
static void add_distinct(char **list, json_t *seen, const char *word)
{
    const size_t known = json_object_size(seen);
    if (key_number(seen, format_text("%s", word)) == (int64_t)known && known <= MOST_NAMED)
        append(list, known ? ", " : "", known < MOST_NAMED ? word : "and others", "");
}

/* The values of a column, or NULL if it has none. */
static char *list_values(const result_set *set, const char *name)
{
    const column *c = column_named(name);
    json_t *seen = allocated(json_object());
    char *list = NULL;
    for (int64_t k = 0; k < set->count; k++) {
        const cell value = cell_of(&set->rows[k], c);
        char *shown = cell_shown(value, c->style);
        if (!cell_is_empty(value))
            add_distinct(&list, seen, shown);
        free(shown);
    }
    json_decref(seen);
    return list;
}

static void add_sentence(char **note, const result_set *set, const char *before, const char *name)
{
    char *values = list_values(set, name);
    if (values) {
        append(note, *note ? " " : "", before, "");
        append(note, "", values, ".");
    }
    free(values);
}

char *hardware_warning(const result_set *set)
{
    json_t *seen = allocated(json_object());
    char *list = NULL;
    for (int64_t k = 0; k < set->count; k++) {
        const result_row *row = &set->rows[k];
        if (isnan(cell_named(row, "time").number))
            continue;
        const char *cpu = cell_named(row, "cpu").text;
        char *machine = format_text("%s (%.0f cores)", cpu ? cpu : "an unknown processor",
                                    fmax(cell_named(row, "cores").number, 0));
        add_distinct(&list, seen, machine);
        free(machine);
    }
    char *warning = json_object_size(seen) > 1
                        ? format_text("the timings come from different hardware: %s", list)
                        : NULL;
    json_decref(seen);
    free(list);
    return warning;
}

static void note_timing(result_table *table, const result_set *set)
{
    char *warning = hardware_warning(set), *note = NULL;
    if (warning)
        append(&note, "Beware: ", warning, ".");
    else
        add_sentence(&note, set, "Timed on ", "cpu");
    add_sentence(&note, set, "Threads: ", "threads");
    char *repeats = list_values(set, "repeat");
    if (repeats && strcmp(repeats, "1") != 0)
        add_sentence(&note, set, "Runs in each median: ", "repeat");
    else if (repeats)
        append(&note, " ", "One run each.", "");
    if (note)
        table_add_note(table, note);
    free(repeats);
    free(warning);
}

static void note_validation(result_table *table, const result_set *set)
{
    json_t *seen = allocated(json_object());
    char *list = NULL;
    bool all_checked = true, any_checked = false;
    for (int64_t k = 0; k < set->count; k++) {
        const char *agree = cell_named(&set->rows[k], "agree").text;
        all_checked &= agree || row_trouble(&set->rows[k]);
        any_checked |= agree != NULL;
        if (agree && strcmp(agree, "no") == 0)
            add_distinct(&list, seen, cell_named(&set->rows[k], "circuit").text);
    }
    if (list)
        table_add_note(
            table, format_text("Cross-validation failed on %s: %s.",
                               counted((int64_t)json_object_size(seen), "circuit", "circuits").text,
                               list));
    else if (any_checked)
        table_add_note(table, format_text("%s agree in every branch.",
                                          all_checked ? "In each run the solutions"
                                                      : "Where a run has several solutions, they"));
    json_decref(seen);
    free(list);
}

void table_add_notes(result_table *table, const result_set *set, const table_layout *layout,
                     bool on_its_own)
{
    static const char *const settings[][2] = {
        {"frequency", "At "}, {"tree", "Tree: "}, {"solver", "Solver: "}};
    char *note = NULL;
    if (on_its_own && !column_list_has(&layout->columns, "circuit") &&
        !column_varies(set, column_named("circuit"), NULL))
        add_sentence(&note, set, "Circuit: ", "circuit");
    for (int k = on_its_own ? 0 : 1; k < COUNT(settings); k++)
        if (!column_list_has(&layout->columns, settings[k][0]) &&
            !column_list_has(&layout->pivot, settings[k][0]))
            add_sentence(&note, set, settings[k][1], settings[k][0]);
    bool estimated = false, timed = false;
    for (int64_t i = 0; i < table->row_count; i++)
        for (int j = 0; j < table->column_count; j++) {
            const cell c = table->rows[i].cells[j];
            estimated |= c.estimated;
            timed |= table->columns[j].column.style == STYLE_SECONDS && !isnan(c.number);
        }
    if (estimated)
        append(&note, note ? " " : "", "≈ marks an estimate.", "");
    if (note)
        table_add_note(table, note);
    if (timed && on_its_own)
        note_timing(table, set);
    if (on_its_own)
        note_validation(table, set);
}
