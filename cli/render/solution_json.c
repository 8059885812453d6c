#include <math.h>

#include "render/solution.h"

void json_put_residuals(json_stream *j, const cotree_residuals *residuals)
{
    json_open_object(j, "residuals");
    json_put_number(j, "kcl", residuals->kcl);
    json_put_number(j, "kvl", residuals->kvl);
    json_put_number(j, "elements", residuals->elements);
    json_put_number(j, "power", residuals->power);
    json_close(j);
}

static void put_branch(json_stream *j, const cotree_branch_result *b)
{
    json_open_object(j, NULL);
    json_put_string(j, "name", b->name);
    json_put_string(j, "from", b->from);
    json_put_string(j, "to", b->to);
    json_put_complex(j, "voltage", b->voltage);
    json_put_complex(j, "current", b->current);
    json_put_complex(j, "power", b->power);
    json_put_number(j, "apparent_power", hypot(b->power.re, b->power.im));
    json_put_number(j, "phase", atan2(b->power.im, b->power.re) * 180 / M_PI);
    json_close(j);
}

static void put_method(json_stream *j, const cotree_solution_facts *facts)
{
    json_put_string(j, "formulation", facts->formulation);
    json_put_string(j, "tree", facts->tree);
    json_put_string(j, "solver", facts->solver);
    json_put_number(j, "frequency", facts->frequency);
    json_put_count(j, "unknowns", facts->unknowns);
    json_put_number(j, "backward_error", facts->backward_error);
    json_put_number(j, "error_estimate", facts->error);
    json_put_residuals(j, &facts->residuals);
    json_put_count(j, "iterations", facts->iterations);
    json_put_strings(j, "messages", facts->messages, facts->message_count);
}

void write_solution_json(FILE *out, const solution_view *view)
{
    const cotree_solution_facts *facts = cotree_solution_describe(view->solution);
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(view->circuit)->source);
    put_method(&j, facts);
    json_open_array(&j, "nodes");
    for (int32_t k = 0; k < facts->nodes; k++) {
        const cotree_node_result node = cotree_solution_node(view->solution, k);
        json_open_object(&j, NULL);
        json_put_string(&j, "name", node.name);
        json_put_complex(&j, "voltage", node.voltage);
        json_close(&j);
    }
    json_close(&j);
    json_open_array(&j, "branches");
    for (int32_t k = 0; k < facts->branches; k++) {
        const cotree_branch_result branch = cotree_solution_branch(view->solution, k);
        put_branch(&j, &branch);
    }
    json_close(&j);
    json_open_object(&j, "balance");
    json_put_complex(&j, "consumed", facts->consumed);
    json_put_complex(&j, "generated", facts->generated);
    json_put_number(&j, "mismatch", facts->residuals.power);
    json_put_string(&j, "magnitudes", view->peak ? "peak" : "rms");
    json_close(&j);
    json_close(&j);
}
