#include "render/json.h"
#include "render/ports.h"

static void put_matrix(json_stream *j, const cotree_parameters *set, int32_t count)
{
    if (set->status != COTREE_OK) {
        json_put_string(j, set->name, NULL);
        return;
    }
    json_open_array(j, set->name);
    for (int32_t row = 0; row < count; row++) {
        json_open_array(j, NULL);
        for (int32_t column = 0; column < count; column++)
            json_put_complex(j, NULL, set->entry[row][column].value);
        json_close(j);
    }
    json_close(j);
}

static void put_equivalent(json_stream *j, const char *const keys[3], cotree_estimate source,
                           const cotree_parameters *set)
{
    if (set->status != COTREE_OK) {
        json_put_string(j, keys[0], NULL);
        return;
    }
    json_open_object(j, keys[0]);
    json_put_complex(j, keys[1], source.value);
    json_put_complex(j, keys[2], set->entry[0][0].value);
    json_close(j);
}

static void put_sets(json_stream *j, const cotree_ports *ports)
{
    json_open_object(j, "parameters");
    for (cotree_parameter_set k = COTREE_PARAMETERS_Z; k <= COTREE_PARAMETERS_S; k++)
        if (cotree_ports_parameters(ports, k))
            put_matrix(j, cotree_ports_parameters(ports, k), cotree_ports_describe(ports)->count);
    json_close(j);
    json_open_object(j, "reasons");
    for (cotree_parameter_set k = COTREE_PARAMETERS_Z; k <= COTREE_PARAMETERS_S; k++) {
        const cotree_parameters *set = cotree_ports_parameters(ports, k);
        if (set && set->reason)
            json_put_string(j, set->name, set->reason);
    }
    json_close(j);
}

void write_ports_json(FILE *out, const cotree_circuit *circuit, const cotree_ports *ports)
{
    const cotree_ports_facts *facts = cotree_ports_describe(ports);
    json_stream j = json_stream_new(out, 2);
    json_open_document(&j);
    json_put_string(&j, "circuit", cotree_circuit_describe(circuit)->source);
    json_put_number(&j, "frequency", facts->frequency);
    json_put_number(&j, "z0", facts->z0);
    json_open_array(&j, "ports");
    for (int32_t k = 0; k < facts->count; k++)
        json_put_strings(&j, NULL, (const char *[]){facts->port[k].plus, facts->port[k].minus}, 2);
    json_close(&j);
    put_sets(&j, ports);
    if (facts->count == 1) {
        put_equivalent(&j, (const char *[]){"thevenin", "voltage", "impedance"},
                       facts->open_voltage, cotree_ports_parameters(ports, COTREE_PARAMETERS_Z));
        put_equivalent(&j, (const char *[]){"norton", "current", "admittance"},
                       facts->short_current, cotree_ports_parameters(ports, COTREE_PARAMETERS_Y));
    }
    json_close(&j);
}
