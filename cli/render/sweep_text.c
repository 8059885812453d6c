#include <math.h>

#include "render/solution.h"
#include "render/sweep.h"

enum {
    PROBES_ABREAST = 2,
    MOST_PROBES = 8,
    PEAKS_IN_SUMMARY = 20
};

const char *point_failure(const cotree_sweep_facts *sweep, int32_t point)
{
    if (sweep->statuses[point] == COTREE_SINGULAR)
        return sweep->frequencies[point] == 0
                   ? "singular, with coils as shorts and capacitors open"
                   : "singular to working precision, as at a lossless resonance";
    return point_has_values(sweep, point) ? "the formulations disagree"
                                          : "the solver failed or lost its digits";
}

static const char *unit_of(const cotree_sweep_facts *sweep, int32_t probe)
{
    return sweep->probes[probe][0] == 'i' ? "A" : "V";
}

static void add_value(text_table *table, const sweep_view *view, int32_t probe, int32_t point)
{
    const cotree_sweep_facts *sweep = view->sweep;
    const cotree_complex z = sweep_value(sweep, probe, point);
    const double size = hypot(z.re, z.im), error = size * fmax(sweep->errors[point], 1e-16);
    if (isnan(size)) {
        const char *why = sweep->statuses[point] == COTREE_SINGULAR ? "singular" : "failed";
        text_table_add_all(table, (const char *[]){why, "", ""}, view->rectangular ? 2 : 3);
    } else if (view->rectangular) {
        add_quantity(table, z.re, error, unit_of(sweep, probe));
        add_quantity(table, z.im, error, unit_of(sweep, probe));
    } else {
        add_quantity(table, size, error, unit_of(sweep, probe));
        text_table_add(table, phrase_of("%.3f", 20 * log10(size)).text);
        text_table_add(table, trusted_phase(z, error).text);
    }
}

static void print_probes(FILE *out, const sweep_view *view, int32_t first, int32_t end)
{
    const cotree_sweep_facts *sweep = view->sweep;
    const int each = view->rectangular ? 2 : 3;
    text_table table = text_table_new(1 + each * (end - first) + (sweep->deviations != NULL), "r");
    text_table_add(&table, "frequency ");
    for (int32_t k = first; k < end; k++) {
        text_table_add(
            &table, phrase_of(view->rectangular ? "re %.80s " : "|%.80s| ", sweep->probes[k]).text);
        text_table_add_all(&table, (const char *[]){view->rectangular ? "im " : "dB", "phase"},
                           each - 1);
    }
    if (sweep->deviations)
        text_table_add(&table, "deviation");
    for (int32_t point = 0; point < sweep->frequency_count; point++) {
        add_quantity(&table, sweep->frequencies[point], 0, "Hz");
        for (int32_t k = first; k < end; k++)
            add_value(&table, view, k, point);
        if (sweep->deviations)
            text_table_add(&table, isnan(sweep->deviations[point])
                                       ? "-"
                                       : phrase_of("%.1g", sweep->deviations[point]).text);
    }
    fputc('\n', out);
    text_table_print(&table, out);
}

static void print_peaks(FILE *out, const cotree_sweep_facts *sweep)
{
    text_table table = text_table_new(3, "lr");
    text_table_add_all(&table, (const char *[]){"probe", "greatest ", "at "}, 3);
    for (int32_t k = 0; k < sweep->probe_count && k < PEAKS_IN_SUMMARY; k++) {
        int32_t peak = 0;
        double greatest = 0;
        for (int32_t point = 0; point < sweep->frequency_count; point++) {
            const cotree_complex z = sweep_value(sweep, k, point);
            peak = hypot(z.re, z.im) > greatest ? point : peak;
            greatest = fmax(greatest, hypot(z.re, z.im));
        }
        text_table_add(&table, sweep->probes[k]);
        add_quantity(&table, greatest, 0, unit_of(sweep, k));
        add_quantity(&table, sweep->frequencies[peak], 0, "Hz");
    }
    fputc('\n', out);
    text_table_print(&table, out);
    fprintf(out,
            "\nThere are %s probes: --probe picks some; --all or --format csv gives them all.\n",
            grouped(sweep->probe_count).text);
}

void print_sweep(FILE *out, const sweep_view *view)
{
    const cotree_sweep_facts *sweep = view->sweep;
    print_circuit_heading(out, view->circuit);
    fprintf(out, "%s: %s", counted(sweep->frequency_count, "frequency", "frequencies").text,
            sweep->formulation);
    fprintf(out, sweep->solver ? ", solver %s\n" : "\n", sweep->solver);
    if (!view->everything && sweep->probe_count > MOST_PROBES) {
        print_peaks(out, sweep);
        return;
    }
    for (int32_t first = 0; first < sweep->probe_count; first += PROBES_ABREAST)
        print_probes(out, view, first,
                     first + PROBES_ABREAST < sweep->probe_count ? first + PROBES_ABREAST
                                                                 : sweep->probe_count);
}
