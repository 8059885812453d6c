#include <float.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "render/comparison.h"
#include "render/solution.h"

static void put_seconds(json_stream *j, const cotree_seconds *seconds)
{
    json_open_object(j, "seconds");
    json_put_number(j, "topology", seconds->topology);
    json_put_number(j, "assemble", seconds->assemble);
    json_put_number(j, "factor", seconds->factor);
    json_put_number(j, "solve", seconds->solve);
    json_put_number(j, "total", seconds->total);
    json_put_number(j, "fastest", seconds->fastest);
    json_put_number(j, "slowest", seconds->slowest);
    json_close(j);
}

static const char *status_name(cotree_status status)
{
    return status == COTREE_OK               ? "ok"
           : status == COTREE_NOT_APPLICABLE ? "not applicable"
           : status == COTREE_TOO_LARGE      ? "too large"
           : status == COTREE_NO_MEMORY      ? "too large"
           : status == COTREE_SINGULAR       ? "singular"
           : status == COTREE_BAD_INPUT      ? "bad input"
                                             : "failed";
}

static void put_trial(json_stream *j, const cotree_trial *t, bool with_history)
{
    json_open_object(j, NULL);
    json_put_string(j, "formulation", t->formulation);
    json_put_string(j, "tree", t->tree);
    json_put_string(j, "solver", t->solver);
    json_put_bool(j, "applicable", t->status == COTREE_OK || t->status == COTREE_FAILED);
    json_put_string(j, "status", status_name(t->status));
    json_put_string(j, "reason", t->reason);
    json_put_string(j, "note", t->note);
    json_put_count(j, "unknowns", t->unknowns);
    json_put_count(j, "nonzeros", t->nonzeros);
    json_put_count(j, "factor_nonzeros", t->factor_nonzeros);
    if (t->nonzeros >= 0)
        json_put_bool(j, "symmetric", t->symmetric);
    json_put_number(j, "condition", t->condition);
    json_put_number(j, "condition_scaled", t->condition_scaled);
    json_put_bool(j, "condition_estimated", t->condition_estimated);
    json_put_number(j, "condition_2", t->condition_2);
    json_put_number(j, "backward_error", t->backward_error);
    json_put_residuals(j, &t->residuals);
    json_put_number(j, "deviation", t->deviation);
    json_put_number(j, "digits", t->digits);
    json_put_number(j, "digits_worst", t->digits_worst);
    json_put_string(j, "digits_worst_branch", t->digits_worst_branch);
    if (isnan(t->digits))
        json_put_string(j, "right", NULL);
    else
        json_put_bool(j, "right", t->right);
    json_put_count(j, "iterations", t->iterations);
    if (with_history && t->iteration_residuals)
        json_put_numbers(j, "history", t->iteration_residuals, t->iterations);
    put_seconds(j, &t->seconds);
    json_close(j);
}

static void put_worst(json_stream *j, const cotree_comparison_facts *facts)
{
    json_open_object(j, "worst");
    json_put_string(j, "branch", facts->worst_branch);
    json_put_string(j, "quantity", facts->worst_is_current ? "current" : "voltage");
    json_open_array(j, "results");
    for (int k = 0; k < 2; k++)
        json_put_count(j, NULL, facts->worst_trials[k]);
    json_close(j);
    json_open_array(j, "values");
    for (int k = 0; k < 2; k++)
        json_put_complex(j, NULL, facts->worst_values[k]);
    json_close(j);
    if (isfinite(facts->worst_true_value.re))
        json_put_complex(j, "true_value", facts->worst_true_value);
    json_close(j);
}

static void put_comparison(json_stream *j, const comparison_run *run)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(run->comparison);
    json_put_count(j, "nodes", facts->nodes);
    json_put_count(j, "branches", facts->branches);
    json_put_bool(j, "sizes_only", facts->sizes_only);
    json_put_count(j, "solved", facts->solved);
    char *verdict = comparison_verdict(run->comparison);
    json_put_string(j, "verdict", verdict);
    free(verdict);
    json_put_number(j, "tolerance", facts->tolerance);
    json_put_number(j, "deviation", facts->deviation);
    if (facts->worst_branch)
        put_worst(j, facts);
    json_put_string(j, "reference", facts->reference);
    json_put_count(j, "most_accurate", facts->most_accurate);
    json_put_count(j, "repeat", run->repeat);
}

/* A value that is a plain decimal is a number. Of two labels with one name the last holds. */
static void put_labels(json_stream *j, const char *const *labels)
{
    json_open_object(j, "labels");
    for (; *labels; labels++) {
        const size_t length = strcspn(*labels, "=");
        const char *const *later = labels + 1;
        while (*later && strncmp(*later, *labels, length + 1) != 0)
            later++;
        if (*later)
            continue;
        char *name = format_text("%.*s", (int)length, *labels);
        const char *value = *labels + length + 1;
        json_t *number = json_loads(value, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
        if (json_is_number(number) && strspn(value, "-0123456789") <= DBL_DIG)
            json_put_number(j, name, json_number_value(number));
        else
            json_put_string(j, name, value);
        json_decref(number);
        free(name);
    }
    json_close(j);
}

static void put_provenance(json_stream *j, const comparison_run *run)
{
    const cotree_platform *platform = cotree_platform_describe();
    json_open_object(j, "provenance");
    json_put_string(j, "version", cotree_version());
    json_open_object(j, "libraries");
    for (int32_t k = 0; k < platform->library_count; k++)
        json_put_string(j, platform->libraries[k].name, platform->libraries[k].version);
    json_close(j);
    json_put_string(j, "cpu", platform->cpu);
    json_put_count(j, "cores", platform->cores);
    json_put_count(j, "threads", run->threads > 0 ? run->threads : platform->cores);
    json_put_string(j, "options", run->options);
    /* The prefix keeps a spreadsheet from reading 12e45678 as a number. */
    json_put_string(
        j, "input_hash",
        run->circuit ? phrase_of("h%016" PRIx64, cotree_circuit_describe(run->circuit)->hash).text
                     : NULL);
    json_close(j);
}

void json_put_comparison(json_stream *j, const comparison_run *run)
{
    const cotree_comparison_facts *facts =
        run->comparison ? cotree_comparison_describe(run->comparison) : NULL;
    json_open_document(j);
    json_put_string(j, "circuit", run->path);
    json_put_string(j, "title", run->circuit ? cotree_circuit_describe(run->circuit)->title : NULL);
    json_put_number(j, "frequency", run->frequency);
    put_labels(j, run->labels);
    json_put_string(j, "status", status_name(run->status));
    json_put_string(j, "reason", run->reason);
    json_put_bool(j, "agree", facts && facts->agree);
    if (facts)
        put_comparison(j, run);
    json_open_array(j, "results");
    for (int32_t k = 0; facts && k < facts->trials; k++)
        put_trial(j, cotree_comparison_trial(run->comparison, k), run->with_history);
    json_close(j);
    put_provenance(j, run);
    json_close(j);
}
