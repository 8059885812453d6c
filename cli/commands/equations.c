#include "render/equations.h"

#include "common_options.h"
#include "load.h"
#include "output.h"

static exit_code show(const invocation *call, const cotree_circuit *circuit)
{
    cotree_equations *equations;
    const cotree_status status = cotree_equations_new(circuit, &call->options, &equations);
    PROCEED(report_failure(call, &call->options, circuit, status));
    const equations_view view = {circuit, cotree_equations_describe(equations),
                                 given(call, &all_option) != NULL};
    (call->format == FORMAT_JSON ? write_equations_json : print_equations)(results(), &view);
    cotree_equations_free(equations);
    return EXIT_DONE;
}

static exit_code run(const invocation *call)
{
    return with_circuit(call, show);
}

const command equations_command = {
    .name = "equations",
    .position = 5,
    .operands = "FILE",
    .summary = "one formulation's system, with named rows and unknowns",
    .description =
        "Prints the matrix and the right side of one formulation, by default mna, in the "
        "textbook's blocks and by default on the textbook's tree. It does not solve, so "
        "a singular circuit has its equations too.",
    .example = "cotree equations bridge.cir --formulation hybrid --freq 1k",
    .formats = FORMAT_BIT(TEXT) | FORMAT_BIT(JSON),
    .options =
        (const option *const[]){&formulation_option, &tree_option, &all_option, ANALYSIS_OPTIONS,
                                CHANGING_OPTIONS, READING_OPTIONS, RESOURCE_OPTIONS, NULL},
    .run = run,
};
