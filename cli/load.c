#include "load.h"

#include <stdlib.h>

#include "common_options.h"
#include "messages.h"
#include "progress.h"

static void print_messages(const cotree_circuit *circuit, int32_t first)
{
    const cotree_circuit_facts *facts = cotree_circuit_describe(circuit);
    if (first < facts->message_count)
        progress_hide();
    for (int32_t k = first; k < facts->message_count; k++)
        fprintf(stderr, "%s\n", facts->messages[k]);
}

static exit_code read_circuit(const invocation *call, const char *path, cotree_circuit **circuit)
{
    int format = -1;
    PROCEED(given_choice(call, &input_format_option, &format));
    const char **parameters = given_all(call, &parameter_option);
    const cotree_read_options options = {.size = sizeof options,
                                         .format = (cotree_input_format)(COTREE_SPICE + format),
                                         .subcircuit = given(call, &subcircuit_option),
                                         .parameters = parameters};
    progress_report(NULL, "reading", -1);
    const cotree_status status = cotree_circuit_read(path, &options, circuit);
    free(parameters);
    PROCEED(report_status(status, path));
    print_messages(*circuit, 0);
    return EXIT_DONE;
}

exit_code load_circuit_for(const invocation *call, const cotree_options *options, const char *path,
                           cotree_circuit **circuit)
{
    (void)options;
    *circuit = NULL;
    return read_circuit(call, path, circuit);
}

exit_code load_circuit(const invocation *call, const char *path, cotree_circuit **circuit)
{
    return load_circuit_for(call, &call->options, path, circuit);
}

exit_code with_circuit(const invocation *call,
                       exit_code (*work)(const invocation *call, const cotree_circuit *circuit))
{
    cotree_circuit *circuit;
    PROCEED(load_circuit(call, call->operands[0], &circuit));
    const exit_code code = work(call, circuit);
    cotree_circuit_free(circuit);
    return code;
}

exit_code report_failure(const invocation *call, const cotree_options *options,
                         const cotree_circuit *circuit, cotree_status status)
{
    (void)call;
    (void)options;
    return report_status(status, cotree_circuit_describe(circuit)->source);
}
