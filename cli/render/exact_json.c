/* The fields of an ordinary solution, as the nearest doubles, and beside each NAME its NAME_exact.
 */
#include <math.h>

#include "render/exact.h"
#include "render/solution.h"

static void put_rational(json_stream *j, const char *key, const cotree_rational *z)
{
    json_put_complex(j, key, z->nearest);
    json_put_strings(j, phrase_of("%s_exact", key).text, (const char *[]){z->re, z->im}, 2);
}

static void put_exact_branch(json_stream *j, const cotree_exact_branch *b)
{
    const cotree_complex power = b->power.nearest;
    json_open_object(j, NULL);
    json_put_string(j, "name", b->name);
    json_put_string(j, "from", b->from);
    json_put_string(j, "to", b->to);
    put_rational(j, "voltage", &b->voltage);
    put_rational(j, "current", &b->current);
    put_rational(j, "power", &b->power);
    json_put_number(j, "apparent_power", hypot(power.re, power.im));
    json_put_number(j, "phase", atan2(power.im, power.re) * 180 / M_PI);
    json_close(j);
}

/* A rational solution leaves no residual. */
static void put_exact_method(json_stream *j, const cotree_exact_facts *facts)
{
    json_put_string(j, "formulation", facts->formulation);
    json_put_string(j, "tree", facts->tree);
    json_put_string(j, "solver", "exact");
    json_put_number(j, "frequency", facts->frequency);
    json_put_count(j, "unknowns", facts->unknowns);
    json_put_number(j, "backward_error", 0);
    json_put_number(j, "error_estimate", 0);
    json_put_residuals(j, &(cotree_residuals){0});
    json_put_count(j, "iterations", 0);
    json_put_strings(j, "messages", facts->notes, facts->note_count);
}

void write_exact_json(FILE *out, const exact_view *view)
{
    const cotree_exact_facts *facts = cotree_exact_describe(view->exact);
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(view->circuit)->source);
    put_exact_method(&j, facts);
    json_open_array(&j, "nodes");
    for (int32_t k = 0; k < facts->nodes; k++) {
        const cotree_exact_node *node = cotree_exact_node_at(view->exact, k);
        json_open_object(&j, NULL);
        json_put_string(&j, "name", node->name);
        put_rational(&j, "voltage", &node->voltage);
        json_close(&j);
    }
    json_close(&j);
    json_open_array(&j, "branches");
    for (int32_t k = 0; k < facts->branches; k++)
        put_exact_branch(&j, cotree_exact_branch_at(view->exact, k));
    json_close(&j);
    const cotree_complex in = facts->generated.nearest, used = facts->consumed.nearest;
    json_open_object(&j, "balance");
    put_rational(&j, "consumed", &facts->consumed);
    put_rational(&j, "generated", &facts->generated);
    json_put_number(&j, "mismatch", hypot(in.re - used.re, in.im - used.im));
    json_put_string(&j, "magnitudes", view->peak ? "peak" : "rms");
    json_close(&j);
    json_close(&j);
}
