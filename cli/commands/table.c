#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "output.h"
#include "tables/request.h"

static const option latest_option = {
    .name = "latest",
    .help = "of runs with the same circuit, frequency, labels and options, keep only the last"};

static void keep_latest(result_set *set)
{
    column_list job = circuit_identity(set);
    column_list_add(&job, "options");
    json_t *latest = allocated(json_object());
    for (int64_t k = 0; k < set->count; k++) {
        char *key = row_key(&set->rows[k], job.at, job.count);
        set_member(latest, key, json_incref(set->rows[k].record));
        free(key);
    }
    int64_t kept = 0;
    for (int64_t k = 0; k < set->count; k++) {
        char *key = row_key(&set->rows[k], job.at, job.count);
        if (json_object_get(latest, key) == set->rows[k].record)
            set->rows[kept++] = set->rows[k];
        free(key);
    }
    set->count = kept;
    json_decref(latest);
}

static void warn_of_mixtures(const result_set *set)
{
    char *warning = hardware_warning(set);
    if (warning)
        remark("warning: %s", warning);
    free(warning);
    if (column_varies(set, column_named("version"), NULL))
        remark("warning: the results come from different versions of cotree");
    column_list name = {.count = 0};
    column_list_add(&name, "circuit");
    column_list_add_labels(&name, set);
    if (column_varies(set, column_named("input_hash"), &name))
        remark(
            "warning: different inputs have the same name; --columns input_hash tells them apart");
}

/* Other formats say so under the table. */
static void warn_of_disagreement(const result_set *set)
{
    for (int64_t k = 0; k < set->count; k++) {
        const char *agree = cell_named(&set->rows[k], "agree").text;
        if (agree && strcmp(agree, "no") == 0) {
            remark("warning: the cross-validation failed on some circuits; see --where agree=no");
            return;
        }
    }
}

static exit_code merge(const invocation *call, result_set *set)
{
    for (int k = 0; k < call->operand_count; k++)
        PROCEED(records_read(set, call->operands[k]));
    if (set->count == 0)
        return complain(EXIT_BAD_INPUT, "there are no results in %s",
                        call->operand_count == 1 ? call->operands[0] : "these files");
    if (given(call, &latest_option))
        keep_latest(set);
    PROCEED(write_results(results(), call, set, true));
    warn_of_mixtures(set);
    if (call->format == FORMAT_CSV)
        warn_of_disagreement(set);
    return EXIT_DONE;
}

static exit_code run(const invocation *call)
{
    result_set set = {0};
    const exit_code code = merge(call, &set);
    records_free(&set);
    return code;
}

const command table_command = {
    .name = "table",
    .position = 12,
    .operands = "RESULTS...",
    .summary = "merge, sort, filter and pivot the results of compare",
    .description =
        "Reads what 'compare' wrote as JSON or JSON Lines, from any number of runs and machines, "
        "and makes one table of it. A last line cut short by an interruption is left out with a "
        "warning. It also warns if the timings come from different hardware. Besides the labels of "
        "--label, circuits from 'generate' have the labels family, size, seed and spread.",
    .example = "cotree table *.jsonl --pivot formulation --columns size,unknowns,time -o table.tex",
    .formats = TABLE_FORMATS,
    .options = (const option *const[]){TABLE_OPTIONS, &latest_option, NULL},
    .run = run,
};
