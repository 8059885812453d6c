#include "figures/bode.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "figures/chart.h"
#include "messages.h"
#include "render/text.h"

static const char *magnitude_label(const cotree_sweep_facts *sweep, int32_t probes)
{
    int32_t currents = 0;
    for (int32_t k = 0; k < probes; k++)
        currents += sweep->probes[k][0] == 'i' || sweep->probes[k][0] == 'I';
    return currents == 0        ? "magnitude (dB re 1 V)"
           : currents == probes ? "magnitude (dB re 1 A)"
                                : "magnitude (dB re 1 V or A)";
}

/* Returns how many points have no place on the axes. */
static int32_t add_probe(chart *c, const cotree_sweep_facts *sweep, int32_t probe)
{
    const int entry = chart_entry(c, sweep->probes[probe]);
    chart_curve *magnitudes = chart_add_curve(&c->panels[0], entry);
    chart_curve *phases = chart_add_curve(&c->panels[1], entry);
    const cotree_complex *values = sweep->values + (int64_t)probe * sweep->frequency_count;
    int32_t missing = 0;
    for (int32_t k = 0; k < sweep->frequency_count; k++) {
        const double hertz = fmax(0, sweep->frequencies[k]);
        const double decibels = 20 * log10(hypot(values[k].re, values[k].im));
        const bool shown = isfinite(decibels) && hertz > 0;
        const double degrees = shown ? atan2(values[k].im, values[k].re) * 180 / M_PI : NAN;
        missing += !shown;
        chart_add_point(magnitudes, (chart_point){.x = hertz, .y = decibels});
        chart_add_point(phases, (chart_point){.x = hertz, .y = degrees});
    }
    chart_sort(magnitudes);
    chart_sort(phases);
    double previous = 0;
    for (int64_t k = 0; k < phases->count; k++)
        if (!isnan(phases->points[k].y))
            phases->points[k].y = previous += remainder(phases->points[k].y - previous, 360);
    return missing;
}

exit_code draw_bode(const figure_target *target, const cotree_sweep_facts *sweep)
{
    const int32_t probes =
        sweep->probe_count < BODE_MOST_PROBES ? sweep->probe_count : BODE_MOST_PROBES;
    if (probes < sweep->probe_count)
        remark("note: the plot shows the first %d of %d probes; choose with --probe", probes,
               sweep->probe_count);
    chart c = {
        .style = probes > 4 ? CHART_MARKED_LINES : CHART_LINES, .columns = 1, .aspect = 0.33};
    const axis hertz = {.label = "frequency (Hz)", .scale = AXIS_LOG};
    chart_add_panel(&c, NULL, hertz,
                    (axis){.label = magnitude_label(sweep, probes), .least_span = 0.1});
    chart_add_panel(&c, NULL, hertz,
                    (axis){.label = "phase (degrees)", .scale = AXIS_DEGREES, .least_span = 1});
    int64_t missing = 0;
    for (int32_t k = 0; k < probes; k++)
        missing += add_probe(&c, sweep, k);
    const phrase note = phrase_of("Left out: %s at DC, exactly zero or not solved.",
                                  counted(missing, "value", "values").text);
    c.note = missing ? note.text : NULL;
    return chart_finish(&c, target);
}

bode_probes choose_bode_probes(const cotree_circuit *circuit, const cotree_topology *topology)
{
    const cotree_circuit_facts *facts = cotree_circuit_describe(circuit);
    const char **list = allocate(BODE_MOST_PROBES + 1, sizeof *list);
    for (int32_t node = 0; node < facts->nodes && !list[0]; node++)
        if (strcasecmp(cotree_topology_node(topology, node), "out") == 0)
            list[0] = format_text("v(%s)", cotree_topology_node(topology, node));
    const int32_t nodes = list[0] ? 0 : facts->nodes;
    for (int32_t node = 0, count = 0; node < nodes && count < BODE_MOST_PROBES; node++)
        if (node != cotree_topology_describe(topology)->references[0])
            list[count++] = format_text("v(%s)", cotree_topology_node(topology, node));
    return (bode_probes){list};
}

void bode_probes_free(bode_probes probes)
{
    for (int k = 0; probes.list[k]; k++)
        free((void *)probes.list[k]);
    free((void *)probes.list);
}
