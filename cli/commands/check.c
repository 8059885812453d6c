#include "common_options.h"
#include "load.h"
#include "messages.h"
#include "output.h"
#include "render/diagnosis.h"
#include "render/drawing.h"

static exit_code draw(const invocation *call, const cotree_circuit *circuit,
                      const cotree_diagnosis *diagnosis)
{
    cotree_options options = call->options;
    if (cotree_diagnosis_describe(diagnosis)->at_dc)
        options.analysis = COTREE_DC;
    cotree_topology *topology;
    PROCEED(report_status(cotree_topology_new(circuit, &options, &topology), call->operands[0]));
    const drawing_view view = {circuit, topology, diagnosis, given(call, &all_option) != NULL,
                               false};
    const exit_code code = write_drawing(call, &view);
    cotree_topology_free(topology);
    return code;
}

static exit_code check(const invocation *call, const cotree_circuit *circuit)
{
    const bool everything = given(call, &all_option) != NULL;
    const cotree_check_options wishes = {
        .size = sizeof wishes,
        .most_listed = call->format == FORMAT_TEXT && !everything ? FINDINGS_SHOWN : 0};
    cotree_diagnosis *diagnosis;
    PROCEED(report_status(cotree_check(circuit, &call->options, &wishes, &diagnosis),
                          call->operands[0]));
    exit_code code = EXIT_DONE;
    if (call->format == FORMAT_TEXT)
        print_diagnosis(results(), circuit, diagnosis, everything);
    else if (call->format == FORMAT_JSON)
        write_diagnosis_json(results(), 2, circuit, diagnosis);
    else
        code = draw(call, circuit, diagnosis);
    if (code == EXIT_DONE && !cotree_diagnosis_describe(diagnosis)->solvable)
        code = EXIT_NO_UNIQUE_SOLUTION;
    cotree_diagnosis_free(diagnosis);
    return code;
}

static exit_code run(const invocation *call)
{
    return with_circuit(call, check);
}

const command check_command = {
    .name = "check",
    .position = 3,
    .operands = "FILE",
    .summary = "whether there is a unique solution and, if not, why",
    .description = "Lists every independent loop of voltage sources and cutset of current sources, "
                   "and whatever else makes the equations singular, each with its elements and a "
                   "remedy. Warns of floating pieces, impossible couplings and nearly singular "
                   "values. The formats dot and svg draw the findings on the graph. Exits 1 if "
                   "there is no unique solution.",
    .example = "cotree check supply.cir --dc -o faults.svg",
    .formats = FORMAT_BIT(TEXT) | FORMAT_BIT(JSON) | FORMAT_BIT(DOT) | FORMAT_BIT(SVG),
    .options = (const option *const[]){ANALYSIS_OPTIONS, &all_option, CHANGING_OPTIONS,
                                       READING_OPTIONS, RESOURCE_OPTIONS, NULL},
    .run = run,
};
