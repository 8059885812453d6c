#include "render/sweep.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common_options.h"
#include "load.h"
#include "messages.h"
#include "output.h"
#include "render/text.h"

enum {
    MOST_POINTS = 10000000,
    FAILURES_NAMED = 5
};

static const option from_option = {
    .name = "from", .argument = "HZ", .help = "the first frequency (default: that of the .ac card)"};
static const option to_option = {
    .name = "to", .argument = "HZ", .help = "the last frequency (default: that of the .ac card)"};
static const option points_option = {
    .name = "points", .argument = "N", .help = "how many in all (default: ten a decade, or 101 if linear)"};
static const option linear_option = {.name = "linear",
                                     .help = "space them evenly, not logarithmically"};
static const option list_option = {
    .name = "freq", .argument = "HZ,...", .help = "just these frequencies; may be repeated"};
static const option rectangular_option = {
    .name = "rectangular", .help = "real and imaginary parts in place of magnitude, dB and phase"};
static const option validate_option = {
    .name = "validate", .help = "cross-check with kirchhoff, mna and hybrid at every point"};
static const option tolerance_option = {
    .name = "tolerance", .argument = "T", .help = "of --validate (default 1e-8)"};

typedef struct {
    double *hertz;
    int32_t count;
} frequency_list;

static exit_code add_listed(const char *text, frequency_list *list)
{
    for (const char *word = text;; word++) {
        char *number = format_text("%.*s", (int)strcspn(word, ","), word);
        list->hertz = reallocate(list->hertz, list->count + 1, sizeof *list->hertz);
        const exit_code code = number_from_option(&list_option, number, 0, &list->hertz[list->count++]);
        word += strlen(number);
        free(number);
        if (code != EXIT_DONE || *word == '\0')
            return code;
    }
}

static exit_code space_out(const invocation *call, const cotree_circuit_facts *card,
                           frequency_list *list)
{
    const bool linear = given(call, &linear_option) != NULL;
    double from = card->frequency_count ? card->frequencies[0] : NAN;
    double to = card->frequency_count ? card->frequencies[card->frequency_count - 1] : NAN;
    PROCEED(given_number(call, &from_option, 0, &from));
    PROCEED(given_number(call, &to_option, 0, &to));
    if (isnan(from) || isnan(to))
        return complain(EXIT_BAD_INPUT, "%s has no .ac card, so give --from and --to", card->source);
    if (to < from || (from == 0 && !linear))
        return complain(EXIT_BAD_INPUT, "--from must not exceed --to, nor be 0 without --linear");
    list->count = from == to ? 1 : linear ? 101 : 1 + (int32_t)ceil(10 * (log10(to) - log10(from)) - 1e-9);
    PROCEED(given_count(call, &points_option, 1, &list->count));
    if (list->count > MOST_POINTS)
        return complain(EXIT_LIMIT, "a sweep may have up to %d points", MOST_POINTS);
    list->hertz = allocate(list->count, sizeof *list->hertz);
    const int32_t steps = list->count - 1;
    for (int32_t k = 1; k < steps; k++)
        list->hertz[k] = linear ? from + (to - from) * k / steps
                                : from * pow(10, (log10(to) - log10(from)) * k / steps);
    list->hertz[steps] = to;
    list->hertz[0] = from;
    return EXIT_DONE;
}

static exit_code choose_frequencies(const invocation *call, const cotree_circuit *circuit,
                                    frequency_list *list)
{
    const cotree_circuit_facts *card = cotree_circuit_describe(circuit);
    const bool ranged = given(call, &from_option) || given(call, &to_option) ||
                        given(call, &points_option) || given(call, &linear_option);
    for (int k = 0; k < call->setting_count; k++)
        if (call->settings[k].option == &list_option)
            PROCEED(add_listed(call->settings[k].value, list));
    if (list->count > 0)
        return ranged ? complain(EXIT_BAD_INPUT, "give either --freq or a range, not both") : EXIT_DONE;
    if (ranged || card->frequency_count == 0)
        return space_out(call, card, list);
    list->count = card->frequency_count;
    list->hertz = memcpy(allocate(list->count, sizeof *list->hertz), card->frequencies,
                         (size_t)list->count * sizeof *list->hertz);
    return EXIT_DONE;
}

/* A failed solver or a disagreement outranks a singular point. */
static exit_code report_points(const cotree_sweep_facts *sweep)
{
    exit_code code = EXIT_DONE;
    int32_t failures = 0, doubtful = 0;
    bool driven = false;
    for (int32_t point = 0; point < sweep->frequency_count; point++) {
        for (int32_t k = 0; k < sweep->probe_count && !driven; k++)
            driven = sweep_value(sweep, k, point).re != 0 || sweep_value(sweep, k, point).im != 0;
        doubtful += point_has_values(sweep, point) && !(sweep->errors[point] <= 1e-7);
        if (sweep->statuses[point] == COTREE_OK)
            continue;
        if (failures++ < FAILURES_NAMED)
            remark("at %s: %s", quantity(sweep->frequencies[point], 9, "Hz").text,
                   point_failure(sweep, point));
        if (code != EXIT_NOT_TRUSTED)
            code = exit_code_of(sweep->statuses[point]);
    }
    if (failures > FAILURES_NAMED)
        remark("and so at %s more", grouped(failures - FAILURES_NAMED).text);
    if (sweep->rescued > 0)
        remark("note: %s lost digits at %s, where the answer is the hybrid method's",
               sweep->formulation, counted(sweep->rescued, "point", "points").text);
    if (doubtful > 0)
        remark("warning: fewer than 7 digits may hold at %s", counted(doubtful, "point", "points").text);
    if (!driven)
        remark("note: every value is zero; a source drives a sweep only through its AC value");
    return code;
}

static exit_code show(const invocation *call, const cotree_circuit *circuit,
                      const cotree_sweep_facts *sweep)
{
    const sweep_view view = {circuit, sweep, given(call, &rectangular_option) != NULL,
                             given(call, &all_option) || given(call, &probe_option)};
    if (call->format == FORMAT_JSON)
        write_sweep_json(results(), &view);
    else if (call->format == FORMAT_CSV)
        write_sweep_csv(results(), &view);
    else if (call->format == FORMAT_RAW)
        write_sweep_raw(results(), &view);
    else
        print_sweep(results(), &view);
    return report_points(sweep);
}

static exit_code respond(const invocation *call, const cotree_options *options,
                         const cotree_circuit *circuit, const frequency_list *list)
{
    cotree_sweep_options wishes = {sizeof wishes, list->hertz, list->count,
                                   given(call, &validate_option) != NULL, 0};
    PROCEED(given_number(call, &tolerance_option, 0, &wishes.tolerance));
    if (given(call, &tolerance_option)) /* 0 would ask for the default */
        wishes.tolerance = fmax(wishes.tolerance, DBL_MIN);
    cotree_sweep *sweep;
    const cotree_status status = cotree_sweep_new(circuit, options, &wishes, &sweep);
    PROCEED(report_failure(call, options, circuit, status));
    const exit_code code = show(call, circuit, cotree_sweep_describe(sweep));
    cotree_sweep_free(sweep);
    return code;
}

static exit_code run(const invocation *call)
{
    cotree_options options = call->options;
    options.analysis = COTREE_AC;
    options.frequency = 1; /* any: what is singular for one generic s is so for all */
    cotree_circuit *circuit;
    PROCEED(load_circuit_for(call, &options, call->operands[0], &circuit));
    frequency_list list = {0};
    exit_code code = choose_frequencies(call, circuit, &list);
    if (code == EXIT_DONE) {
        options.frequency = list.hertz[list.count - 1] > 0 ? list.hertz[list.count - 1] : 1;
        code = respond(call, &options, circuit, &list);
    }
    free(list.hertz);
    cotree_circuit_free(circuit);
    return code;
}

const command sweep_command = {
    .name = "sweep",
    .position = 6,
    .operands = "FILE",
    .summary = "the frequency response",
    .description = "Gives the probes (by default every potential) at the frequencies of the .ac "
                   "card or of the options. A point that is singular, as at a lossless resonance, "
                   "is reported and left empty, the rest is kept, and the exit code is 1.",
    .example = "cotree sweep filter.cir --from 10 --to 1meg --points 201 --probe 'v(out)' -o out.csv",
    .formats = FORMAT_BIT(TEXT) | FORMAT_BIT(JSON) | FORMAT_BIT(CSV) | FORMAT_BIT(RAW),
    .options = (const option *const[]){&probe_option, &from_option, &to_option, &points_option,
                                       &linear_option, &list_option, &rectangular_option,
                                       &all_option, &validate_option, &tolerance_option,
                                       &formulation_option, &tree_option, SOLVER_OPTIONS,
                                       CHANGING_OPTIONS, READING_OPTIONS, RESOURCE_OPTIONS, NULL},
    .run = run,
};
