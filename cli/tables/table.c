#include "tables/table.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"

int64_t key_number(json_t *seen, char *key)
{
    if (!json_object_get(seen, key))
        set_member(seen, key, json_integer((json_int_t)json_object_size(seen)));
    const int64_t number = json_integer_value(json_object_get(seen, key));
    free(key);
    return number;
}

const char *row_trouble(const result_row *row)
{
    const char *status = cell_named(row, "status").text;
    return status && strcmp(status, "ok") != 0 && row->step == 0 ? status : NULL;
}

static void list_rows(result_table *table, const result_set *set, const column_list *columns)
{
    table->column_count = columns->count;
    table->columns = allocate(columns->count, sizeof *table->columns);
    for (int j = 0; j < columns->count; j++)
        table->columns[j].column = columns->at[j];
    table->row_count = set->count;
    table->rows = allocate(set->count, sizeof *table->rows);
    const column_list identity = circuit_identity(set);
    json_t *circuits = allocated(json_object());
    for (int64_t i = 0; i < set->count; i++) {
        const result_row *from = &set->rows[i];
        table_row *row = &table->rows[i];
        row->cells = allocate(columns->count, sizeof *row->cells);
        for (int j = 0; j < columns->count; j++)
            row->cells[j] = cell_of(from, &columns->at[j]);
        row->status = row_trouble(from);
        row->reason = row->status ? cell_named(from, "reason").text : NULL;
        row->group = key_number(circuits, row_key(from, identity.at, identity.count));
    }
    json_decref(circuits);
}

result_table table_build(const result_set *set, const table_layout *layout)
{
    result_table table = {0};
    if (layout->merged)
        table_merge_rows(&table, set, layout);
    else
        list_rows(&table, set, &layout->columns);
    table_mark_best(&table, layout);
    return table;
}

void table_free(result_table *table)
{
    for (int j = 0; j < table->column_count; j++)
        free(table->columns[j].over);
    for (int64_t i = 0; i < table->row_count; i++)
        free(table->rows[i].cells);
    for (int k = 0; k < table->note_count; k++)
        free(table->notes[k]);
    free(table->columns);
    free(table->rows);
    free(table->notes);
    *table = (result_table){0};
}

void table_add_note(result_table *table, char *note)
{
    table->notes = reallocate(table->notes, table->note_count + 1, sizeof *table->notes);
    table->notes[table->note_count++] = note;
}

bool cell_repeats(const result_table *table, int64_t i, int j)
{
    return i > 0 && table->columns[j].column.role == OF_CIRCUIT &&
           table->rows[i].group == table->rows[i - 1].group &&
           cells_compare(table->rows[i].cells[j], table->rows[i - 1].cells[j]) == 0;
}

int first_free_column(const result_table *table, int64_t i)
{
    int j = table->column_count;
    while (table->rows[i].status && j > 0 && cell_is_empty(table->rows[i].cells[j - 1]))
        j--;
    return j;
}

int measure_end(const result_table *table, int j)
{
    int end = j + 1;
    while (table->columns[j].over && end < table->column_count &&
           strcmp(table->columns[end].column.name, table->columns[j].column.name) == 0)
        end++;
    return end;
}

bool column_is_text(const result_table *table, int j)
{
    const cell_style style = table->columns[j].column.style;
    for (int64_t i = 0; style == STYLE_LABEL && i < table->row_count; i++)
        if (table->rows[i].cells[j].text)
            return true;
    return style == STYLE_TEXT;
}

char *cell_shown(cell c, cell_style style)
{
    if (isnan(c.number))
        return format_text("%s", c.text ? c.text : "-");
    return format_text("%s%s", c.estimated ? "≈" : "", number_shown(c.number, style).text);
}
