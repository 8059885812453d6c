#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common_options.h"
#include "figures/plots.h"
#include "frequencies.h"
#include "messages.h"
#include "output.h"

enum {
    NARROWEST_MM = 60,
    WIDEST_MM = 1000
};

typedef struct {
    cotree_method about;
    exit_code (*plot)(const plot_request *request);
    trend_measure measure;
    bool one_input;
} kind;

static const kind kinds[] = {
    {{"pattern", "where the nonzeros of each formulation lie; from circuits or equations"},
     .plot = plot_patterns},
    {{"bode", "magnitude and phase against frequency; from a circuit or sweep"},
     .plot = plot_bode,
     .one_input = true},
    {{"poles", "poles and zeros, or natural frequencies; from a circuit, transfer or modes"},
     .plot = plot_roots,
     .one_input = true},
    {{"convergence", "the residuals of the iterative solvers; from circuits or compare"},
     .plot = plot_convergence},
    {{"condition", "the 1-norm condition number; this and the rest from circuits or compare"},
     plot_trend,
     .measure = {"condition", "condition number (1-norm)"}},
    {{"scaled", "the same for the scaled matrix that was factored"},
     plot_trend,
     .measure = {"condition_scaled", "scaled condition number"}},
    {{"condition-2", "the 2-norm condition number, by SVD"},
     plot_trend,
     .measure = {"condition_2", "condition number (2-norm)"}},
    {{"digits", "correct digits, relative to the largest voltage and current"},
     plot_trend,
     .measure = {"digits", "correct digits"}},
    {{"worst-digits", "correct digits of the worst branch"},
     plot_trend,
     .measure = {"digits_worst", "correct digits, worst branch"}},
    {{"unknowns", "the order of the system"}, plot_trend, .measure = {"unknowns", "unknowns"}},
    {{"nonzeros", "the nonzeros of its matrix"},
     plot_trend,
     .measure = {"nonzeros", "nonzeros of the matrix"}},
    {{"factors", "the nonzeros of its factors"},
     plot_trend,
     .measure = {"factor_nonzeros", "nonzeros of the factors"}},
    {{"fill", "the ratio of those two"},
     plot_trend,
     .measure = {"fill", "fill (factors over matrix)"}},
    {{"iterations", "those of an iterative solver"},
     plot_trend,
     .measure = {"iterations", "iterations"}},
    {{"time", "from the circuit to its solution"}, plot_trend, .measure = {"time", "time (s)"}},
};

static const option against_option = {
    .name = "against",
    .argument = "VARIABLE",
    .help = "size, spread or frequency: the horizontal axis for a measure of compare (default: the "
            "last of these that varies)",
    .choices = "size spread frequency"};
static const option source_option = {
    .name = "input",
    .argument = "SOURCE",
    .help = "with one --probe, the transfer function whose poles and zeros to draw"};
static const option title_option = {
    .name = "title", .argument = "TEXT", .help = "a line above the figure (default: none)"};
static const option width_option = {
    .name = "width",
    .argument = "MM",
    .help = "in millimetres (default 160); the lettering stays at 9 points"};

const cotree_method *plot_kind(int32_t index)
{
    return index < COUNT(kinds) ? &kinds[index].about : NULL;
}

static exit_code find_kind(const char *name, const kind **found)
{
    nearest_word nearest = {.text = name, .length = strlen(name)};
    for (*found = kinds; *found < kinds + COUNT(kinds); ++*found) {
        if (strcmp((*found)->about.name, name) == 0)
            return EXIT_DONE;
        consider_word(&nearest, (*found)->about.name);
    }
    if (nearest.best)
        return complain(EXIT_BAD_INPUT, "plot has no kind '%s'; did you mean '%s'?", name,
                        nearest.best);
    return complain(EXIT_BAD_INPUT, "plot has no kind '%s'; see 'cotree plot --help'", name);
}

static exit_code choose_target(const invocation *call, figure_target *target)
{
    const char *path = given(call, &output_option), *dot = path ? strrchr(path, '.') : NULL;
    if (!path && isatty(STDOUT_FILENO))
        return complain(EXIT_BAD_INPUT,
                        "say where the figure goes: -o figure.svg or -o figure.pdf");
    if (dot && !strchr(dot, '/') && !given(call, &format_option) &&
        strcasecmp(dot + 1, format_name(call->format)) != 0)
        return complain(EXIT_BAD_INPUT, "plot has no format '%s'; it has svg, pdf", dot + 1);
    double millimetres = 0;
    PROCEED(given_number(call, &width_option, NARROWEST_MM, &millimetres));
    if (millimetres > WIDEST_MM)
        return complain(EXIT_BAD_INPUT, "--width must be at most %d", WIDEST_MM);
    *target = (figure_target){results(), call->format, given(call, &title_option),
                              millimetres * 96 / 25.4};
    return EXIT_DONE;
}

static exit_code run(const invocation *call)
{
    const kind *chosen;
    PROCEED(find_kind(call->operands[0], &chosen));
    if (call->operand_count == 1 || (chosen->one_input && call->operand_count > 2))
        return complain(EXIT_BAD_INPUT, "plot %s needs one INPUT%s: a circuit, or a JSON file",
                        chosen->about.name, chosen->one_input ? "" : " or more");
    int variable = AGAINST_WHAT_VARIES;
    PROCEED(given_choice(call, &against_option, &variable));
    plot_request request = {.call = call,
                            .inputs = call->operands + 1,
                            .input_count = call->operand_count - 1,
                            .source = given(call, &source_option),
                            .measure = chosen->measure,
                            .variable = (trend_variable)variable};
    PROCEED(choose_target(call, &request.target));
    return chosen->plot(&request);
}

const command plot_command = {
    .name = "plot",
    .position = 13,
    .operands = "KIND INPUT...",
    .summary = "a figure for a paper: patterns, Bode, conditioning, digits, convergence, poles",
    .description = "Draws a figure as SVG or PDF, with gnuplot. An INPUT is a circuit, or the JSON "
                   "or JSON Lines that the command named below wrote. The options that say how to "
                   "solve apply to circuits only; --formulation, --tree and --solver take comma "
                   "lists, as in compare.",
    .example = "cotree plot condition filter.cir --from 10 --to 1meg -o condition.pdf",
    .formats = FORMAT_BIT(SVG) | FORMAT_BIT(PDF),
    .options = (const option *const[]){&against_option, &title_option, &width_option, &probe_option,
                                       &source_option, &from_option, &to_option, &points_option,
                                       &linear_option, ANALYSIS_OPTIONS, &formulation_option,
                                       &tree_option, SOLVER_OPTIONS, CHANGING_OPTIONS,
                                       READING_OPTIONS, RESOURCE_OPTIONS, NULL},
    .run = run,
};
