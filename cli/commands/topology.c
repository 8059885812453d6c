#include <string.h>
#include <strings.h>

#include "common_options.h"
#include "load.h"
#include "messages.h"
#include "output.h"
#include "render/topology.h"

static const option matrix_option = {.name = "matrix",
                                     .argument = "NAME",
                                     .help = "A, D, Q or B, a comma list of them, all or none",
                                     .choices = "A D Q B all none"};
static const option steps_option = {
    .name = "steps",
    .help = "show the sorted MDGC, and each row swap and pivot that finds the tree"};

static exit_code add_matrices(const char *list, bool wanted[MATRIX_NAMES])
{
    for (const char *word = list;; word++) {
        const size_t length = strcspn(word, ",");
        bool known = length == 4 && strncasecmp(word, "none", 4) == 0;
        for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++)
            if ((length == 3 && strncasecmp(word, "all", 3) == 0) ||
                (length == 1 && strncasecmp(word, matrix_letter(name), 1) == 0))
                known = wanted[name] = true;
        if (!known)
            return complain(EXIT_BAD_INPUT, "--matrix takes A, D, Q, B, all or none, not '%s'",
                            list);
        word += length;
        if (*word == '\0')
            return EXIT_DONE;
    }
}

static exit_code build_matrices(const invocation *call, cotree_topology *topology,
                                topology_view *view)
{
    bool wanted[MATRIX_NAMES] = {false};
    for (int k = 0; k < call->setting_count; k++)
        if (call->settings[k].option == &matrix_option)
            PROCEED(add_matrices(call->settings[k].value, wanted));
    if (!given(call, &matrix_option) &&
        (call->format != FORMAT_TEXT || view->everything || topology_is_small(topology)))
        PROCEED(add_matrices("all", wanted));
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++)
        if (wanted[name])
            PROCEED(report_status(cotree_topology_matrix(topology, name, &view->matrices[name]),
                                  call->operands[0]));
    return EXIT_DONE;
}

static exit_code show(const invocation *call, const cotree_circuit *circuit,
                      cotree_topology *topology)
{
    const bool steps = given(call, &steps_option) != NULL;
    if (steps && strcmp(cotree_topology_describe(topology)->rule, "textbook") != 0)
        return complain(EXIT_BAD_INPUT, "--steps shows how the textbook tree is found, no other");
    if (steps && call->format != FORMAT_TEXT)
        return complain(EXIT_BAD_INPUT, "--steps is written only as text");
    topology_view view = {circuit, topology, {NULL}, given(call, &all_option) != NULL};
    PROCEED(build_matrices(call, topology, &view));
    (call->format == FORMAT_JSON ? write_topology_json : print_topology)(results(), &view);
    return steps ? report_status(print_pivoting(results(), topology), call->operands[0])
                 : EXIT_DONE;
}

static exit_code describe(const invocation *call, const cotree_circuit *circuit)
{
    cotree_topology *topology;
    PROCEED(
        report_status(cotree_topology_new(circuit, &call->options, &topology), call->operands[0]));
    const exit_code code = show(call, circuit, topology);
    cotree_topology_free(topology);
    return code;
}

static exit_code run(const invocation *call)
{
    return with_circuit(call, describe);
}

const command topology_command = {
    .name = "topology",
    .position = 4,
    .operands = "FILE",
    .summary = "the coded graph, a tree and its cotree, and the matrices A, D, Q and B",
    .description =
        "Prints the coded graph (MDGC), a spanning tree (by default the textbook's normal "
        "tree), and the incidence, essential-incidence, cutset and loop matrices. Coils "
        "and capacitors keep the codes 9 and 5 unless --dc is given.",
    .example = "cotree topology bridge.cir --matrix D --steps",
    .formats = FORMAT_BIT(TEXT) | FORMAT_BIT(JSON),
    .options = (const option *const[]){&matrix_option, &steps_option, &tree_option, &all_option,
                                       ANALYSIS_OPTIONS, CHANGING_OPTIONS, READING_OPTIONS,
                                       RESOURCE_OPTIONS, NULL},
    .run = run,
};
