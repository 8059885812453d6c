#include "common_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "messages.h"
#include "progress.h"

const option format_option = {.name = "format", .argument = "FORMAT", .help = "one of"};
const option output_option = {
    .name = "output",
    .letter = 'o',
    .argument = "PATH",
    .help = "write to a file, whole or not at all; its extension implies the format"};
const option help_option = {.name = "help", .letter = 'h', .help = "show this help"};

const option dc_option = {.name = "dc", .help = "analyse at DC: coils are shorts, capacitors open"};
const option frequency_option = {
    .name = "freq",
    .argument = "HZ",
    .help = "analyse at this frequency (default: the first of .ac if there is no .op, else DC)"};
const option formulation_option = {.name = "formulation",
                                   .argument = "NAME",
                                   .help = "how the equations are formed",
                                   .methods = cotree_formulation};
const option tree_option = {
    .name = "tree",
    .argument = "TREE",
    .help = "textbook (by code), weighted (lowest impedances), short (short loops), or a comma "
            "list of branches",
    .choices = "textbook weighted short"};
const option solver_option = {.name = "solver",
                              .argument = "NAME",
                              .help = "the linear solver (default: auto, which goes by the matrix)",
                              .choices = "auto",
                              .methods = cotree_solver};
const option residual_option = {.name = "residual",
                                .argument = "TOLERANCE",
                                .help = "the relative residual at which an iterative solver stops"};
const option iterations_option = {
    .name = "max-iterations", .argument = "N", .help = "the limit of an iterative solver"};
const option relaxation_option = {
    .name = "relaxation", .argument = "OMEGA", .help = "the factor of sor, between 0 and 2"};
const option probe_option = {.name = "probe",
                             .argument = "PROBE",
                             .help = "v(a), v(a,b), i(R1), v(*) or i(*); may be repeated"};
const option peak_option = {.name = "peak",
                            .help = "AC magnitudes are peak values, not RMS, which halves powers"};
const option threads_option = {
    .name = "threads", .argument = "N", .help = "how many threads to use (default: all cores)"};
const option max_memory_option = {
    .name = "max-memory",
    .argument = "BYTES",
    .help = "refuse a matrix or factor that needs more, such as 500M or 2G (default: the memory "
            "available)"};
const option all_option = {.name = "all", .help = "print everything, however large the circuit"};

const option parameter_option = {
    .name = "param", .argument = "NAME=VALUE", .help = "override a .param; may be repeated"};
const option subcircuit_option = {
    .name = "subckt", .argument = "NAME", .help = "take this subcircuit as the circuit"};
const option input_format_option = {.name = "input-format",
                                    .argument = "KIND",
                                    .help = "spice, mdgc or table (default: by the extension)",
                                    .choices = "spice mdgc table"};
const option coupling_option = {
    .name = "coupling",
    .argument = "MODEL",
    .help = "coupled coils as they are (direct), or their series or parallel equivalent circuit",
    .choices = "direct series parallel"};
const option shunt_option = {.name = "shunt",
                             .argument = "OHMS",
                             .help = "add a resistor from each undetermined node group to ground"};
const option series_option = {.name = "series",
                              .argument = "OHMS",
                              .help =
                                  "add a resistance in each inductor (LTspice adds 1m by default)"};

static bool is_extension_of(output_format format, const char *extension)
{
    static const char *const others[FORMAT_COUNT][4] = {
        [FORMAT_TEXT] = {"txt"}, [FORMAT_MARKDOWN] = {"md"}, [FORMAT_LATEX] = {"tex"},
        [FORMAT_DOT] = {"gv"},   [FORMAT_HTML] = {"htm"},    [FORMAT_SPICE] = {"cir", "sp", "net"}};
    for (const char *const *other = others[format]; *other; other++)
        if (strcasecmp(*other, extension) == 0)
            return true;
    return strcasecmp(format_name(format), extension) == 0;
}

static exit_code choose_format(invocation *call)
{
    const unsigned offered = call->command->formats;
    const char *name = given(call, &format_option), *path = given(call, &output_option);
    const char *dot = path ? strrchr(path, '.') : NULL;
    output_format asked = FORMAT_COUNT;
    char list[160] = "";
    for (output_format f = 0; f < FORMAT_COUNT; f++) {
        if (name ? strcasecmp(name, format_name(f)) == 0 : dot && is_extension_of(f, dot + 1))
            asked = f;
        if (!(offered >> f & 1))
            continue;
        if (!*list)
            call->format = f;
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", *list ? ", " : "",
                 format_name(f));
    }
    if (offered >> asked & 1)
        call->format = asked;
    else if (name || (asked != FORMAT_COUNT && asked != FORMAT_TEXT))
        return complain(EXIT_BAD_INPUT, "%s has no format '%s'; it has %s", call->command->name,
                        name ? name : format_name(asked), list);
    return EXIT_DONE;
}

/* Here M is mebi, not milli: nobody means a thousandth of a byte. */
static exit_code read_bytes(const char *text, uint64_t *bytes)
{
    static const char prefixes[] = "kmgt";
    char *end;
    double value = strtod(text, &end);
    const char *prefix = *end ? strchr(prefixes, *end | 0x20) : NULL;
    if (prefix) {
        value *= (double)(1ULL << 10 * (prefix - prefixes + 1));
        end += strncasecmp(end, "meg", 3) == 0 ? 3 : 1;
    }
    if (!(value >= 1 && value < 1e19) ||
        (*end && strcasecmp(end, "b") != 0 && strcasecmp(end, "ib") != 0))
        return complain(EXIT_BAD_INPUT, "--max-memory takes a size such as 500M or 2G, not '%s'",
                        text);
    *bytes = (uint64_t)value;
    return EXIT_DONE;
}

exit_code apply_common_options(invocation *call)
{
    cotree_options *options = &call->options;
    *options = COTREE_OPTIONS;
    if (given(call, &dc_option) && given(call, &frequency_option))
        return complain(EXIT_BAD_INPUT, "--dc and --freq exclude each other");
    PROCEED(given_number(call, &frequency_option, 0, &options->frequency));
    if (given(call, &dc_option) || given(call, &frequency_option))
        options->analysis = options->frequency > 0 ? COTREE_AC : COTREE_DC;
    options->formulation = given(call, &formulation_option);
    options->tree = given(call, &tree_option);
    options->solver = given(call, &solver_option);
    options->probes = given_all(call, &probe_option);
    options->peak = given(call, &peak_option) != NULL;
    options->progress = progress_report;
    PROCEED(given_number(call, &residual_option, 0, &options->residual));
    PROCEED(given_count(call, &iterations_option, 1, &options->max_iterations));
    PROCEED(given_number(call, &relaxation_option, 0, &options->relaxation));
    PROCEED(given_count(call, &threads_option, 1, &options->threads));
    if (given(call, &max_memory_option))
        PROCEED(read_bytes(given(call, &max_memory_option), &options->max_memory));
    return choose_format(call);
}
