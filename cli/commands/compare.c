#include <float.h>

#include "common_options.h"
#include "load.h"
#include "messages.h"
#include "output.h"
#include "render/comparison.h"

static const option tolerance_option = {
    .name = "tolerance",
    .argument = "T",
    .help = "agreement, relative to the largest voltage and current (default 1e-8)"};
static const option floor_option = {
    .name = "floor",
    .argument = "T",
    .help = "volts and amperes below which all counts as zero (default 1e-12)"};
static const option sizes_option = {.name = "sizes", .help = "count unknowns without solving"};

static exit_code read_options(const invocation *call, cotree_compare_options *options)
{
    *options = (cotree_compare_options){.size = sizeof *options,
                                        .sizes_only = given(call, &sizes_option) != NULL};
    PROCEED(given_number(call, &tolerance_option, 0, &options->tolerance));
    PROCEED(given_number(call, &floor_option, 0, &options->floor));
    if (given(call, &tolerance_option) && options->tolerance == 0) /* 0 would ask for the default */
        options->tolerance = DBL_MIN;
    if (given(call, &floor_option) && options->floor == 0)
        options->floor = DBL_MIN;
    return EXIT_DONE;
}

static exit_code compare(const invocation *call, const cotree_circuit *circuit)
{
    cotree_compare_options options;
    PROCEED(read_options(call, &options));
    cotree_comparison *comparison;
    const cotree_status status = cotree_compare(circuit, &call->options, &options, &comparison);
    PROCEED(report_failure(call, &call->options, circuit, status));
    if (call->format == FORMAT_TEXT) {
        print_comparison(results(), circuit, comparison);
    } else {
        json_stream j = json_stream_new(results(), 2);
        json_open_document(&j);
        json_put_comparison(&j, circuit, comparison);
        json_close(&j);
    }
    const bool agree = cotree_comparison_describe(comparison)->agree;
    cotree_comparison_free(comparison);
    return agree ? EXIT_DONE : EXIT_NOT_TRUSTED;
}

static exit_code run(const invocation *call)
{
    return with_circuit(call, compare);
}

const command compare_command = {
    .name = "compare",
    .position = 1,
    .operands = "FILE",
    .summary = "solve in each formulation, cross-validate, and tabulate size and accuracy",
    .description = "Solves the circuit in each formulation (by default kirchhoff, mna and hybrid), "
                   "checks each solution against both of Kirchhoff's laws, the element laws and "
                   "the power balance, and compares all branch voltages and currents. "
                   "--formulation, --tree and --solver take comma lists, and the first and last "
                   "also take all. Exits 3 on disagreement.",
    .example = "cotree compare bridge.cir --formulation all --tree textbook,weighted",
    .formats = FORMAT_BIT(TEXT) | FORMAT_BIT(JSON),
    .options =
        (const option *const[]){ANALYSIS_OPTIONS, &formulation_option, &tree_option, SOLVER_OPTIONS,
                                &tolerance_option, &floor_option, &sizes_option, CHANGING_OPTIONS,
                                READING_OPTIONS, RESOURCE_OPTIONS, NULL},
    .run = run,
};
