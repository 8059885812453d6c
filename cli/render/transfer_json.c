#include <stdlib.h>

#include "render/transfer.h"

static void put_coefficient(json_stream *j, const char *key, const cotree_transfer_facts *facts,
                            cotree_polynomial p, int32_t power)
{
    const formula_style style = transfer_style(facts, NOTATION_PLAIN);
    char *text = formula_coefficient(p, power, &style);
    json_put_string(j, key, text);
    free(text);
}

static void put_polynomial(json_stream *j, const char *key, const cotree_transfer_facts *facts,
                           cotree_polynomial p)
{
    json_open_array(j, key);
    for (int32_t power = 0; power <= degree_of(p); power++)
        put_coefficient(j, NULL, facts, p, power);
    json_close(j);
}

void write_transfer_json(FILE *out, const transfer_view *view)
{
    const cotree_transfer_facts *facts = view->facts;
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(view->circuit)->source);
    json_put_string(&j, "input", facts->input);
    json_put_string(&j, "probe", facts->probe);
    json_put_string(&j, "unit", transfer_unit(facts));
    json_put_strings(&j, "symbols", facts->symbols, facts->symbol_count);
    put_polynomial(&j, "numerator", facts, facts->function.numerator);
    put_polynomial(&j, "denominator", facts, facts->function.denominator);
    json_put_number(&j, "dc_gain", facts->dc_gain);
    put_coefficient(&j, "dc_numerator", facts, facts->at_dc.numerator, 0);
    put_coefficient(&j, "dc_denominator", facts, facts->at_dc.denominator, 0);
    json_put_roots(&j, "poles", "distinct_poles", facts->poles, facts->pole_count);
    json_put_roots(&j, "zeros", "distinct_zeros", facts->zeros, facts->zero_count);
    json_put_strings(&j, "notes", facts->notes, facts->note_count);
    json_close(&j);
}
