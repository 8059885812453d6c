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
                                             : "failed";
}

static void put_trial(json_stream *j, const cotree_trial *t)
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
    json_put_count(j, "iterations", t->iterations);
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
    json_close(j);
}

void json_put_comparison(json_stream *j, const cotree_circuit *circuit,
                         const cotree_comparison *comparison)
{
    const cotree_comparison_facts *facts = cotree_comparison_describe(comparison);
    json_put_string(j, "circuit", cotree_circuit_describe(circuit)->source);
    json_put_string(j, "title", cotree_circuit_describe(circuit)->title);
    json_put_number(j, "frequency", facts->frequency);
    json_put_count(j, "nodes", facts->nodes);
    json_put_count(j, "branches", facts->branches);
    json_put_bool(j, "sizes_only", facts->sizes_only);
    json_put_bool(j, "agree", facts->agree);
    json_put_number(j, "tolerance", facts->tolerance);
    json_put_number(j, "deviation", facts->deviation);
    if (facts->worst_branch)
        put_worst(j, facts);
    json_open_array(j, "results");
    for (int32_t k = 0; k < facts->trials; k++)
        put_trial(j, cotree_comparison_trial(comparison, k));
    json_close(j);
}
