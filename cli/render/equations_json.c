#include "render/equations.h"
#include "render/json.h"

void write_equations_json(FILE *out, const equations_view *view)
{
    const cotree_equations_facts *system = view->system;
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(view->circuit)->source);
    json_put_string(&j, "formulation", system->formulation);
    json_put_string(&j, "tree", system->tree);
    json_put_string(&j, "note", system->note);
    json_put_number(&j, "frequency", system->frequency);
    json_put_strings(&j, "unknowns", system->unknowns, system->order);
    json_put_strings(&j, "unknown_blocks", system->unknown_blocks, system->order);
    json_put_strings(&j, "rows", system->rows, system->order);
    json_put_strings(&j, "row_blocks", system->row_blocks, system->order);
    json_open_array(&j, "entries");
    for (int32_t column = 0; column < system->order; column++)
        for (int32_t k = system->start[column]; k < system->start[column + 1]; k++) {
            if (system->values[k].re == 0 && system->values[k].im == 0)
                continue;
            json_open_array(&j, NULL);
            json_put_count(&j, NULL, system->row[k]);
            json_put_count(&j, NULL, column);
            json_put_complex(&j, NULL, system->values[k]);
            json_close(&j);
        }
    json_close(&j);
    json_open_array(&j, "rhs");
    for (int32_t i = 0; i < system->order; i++)
        json_put_complex(&j, NULL, system->right_side[i]);
    json_close(&j);
    json_close(&j);
}
