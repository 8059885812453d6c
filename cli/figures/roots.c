#include "figures/roots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "figures/chart.h"
#include "messages.h"
#include "render/text.h"

static void find_sizes(root_set set, double *least, double *greatest)
{
    for (int32_t k = 0; k < set.count; k++) {
        const double size = hypot(set.values[k].re, set.values[k].im);
        *least = size > 0 ? fmin(*least, size) : *least;
        *greatest = fmax(*greatest, size);
    }
}

static bool are_equal(cotree_complex a, cotree_complex b)
{
    return a.re == b.re && a.im == b.im;
}

/* Markers that coincide look like one, so the note names each multiple root. */
static void add_roots(chart *c, root_set set, double unit, char **note)
{
    chart_curve *curve = chart_add_curve(&c->panels[0], chart_entry(c, set.name));
    for (int32_t k = 0; k < set.count; k++) {
        const cotree_complex root = set.values[k];
        int32_t earlier = 0, all = 0;
        for (int32_t other = 0; other < set.count; other++) {
            earlier += other < k && are_equal(root, set.values[other]);
            all += are_equal(root, set.values[other]);
        }
        if (earlier == 0)
            chart_add_point(curve, (chart_point){.x = root.re / unit, .y = root.im / unit});
        if (earlier == 0 && all > 1) {
            char *longer = format_text("%s%d %s at %s rad/s. ", *note, all, set.name,
                                       complex_number(root, 4).text);
            free(*note);
            *note = longer;
        }
    }
}

exit_code draw_roots(const figure_target *target, root_set poles, root_set zeros)
{
    if (poles.count + zeros.count == 0)
        return complain(EXIT_BAD_INPUT, "there is nothing to draw: no poles and no zeros");
    double least = INFINITY, greatest = 0;
    find_sizes(poles, &least, &greatest);
    find_sizes(zeros, &least, &greatest);
    const bool wide = greatest > 1e3 * least;
    const double unit = wide || greatest == 0 ? 1 : pow(1000, floor(log10(greatest) / 3));
    const phrase one = quantity(unit, 1, "rad/s"); /* "1 krad/s"; out of range, "1e+18 rad/s" */
    const char *unit_name = one.text + (strncmp(one.text, "1 ", 2) == 0 ? 2 : 0);
    const phrase labels[] = {phrase_of("Re s (%s)", unit_name), phrase_of("Im s (%s)", unit_name)};
    axis re = {.label = labels[0].text,
               .scale = wide ? AXIS_SIGNED_LOG : AXIS_LINEAR,
               .least_span = greatest / unit / 10,
               .unit = wide ? pow(10, floor(log10(least))) : 0};
    axis_include(&re, 0);
    axis im = re;
    im.label = labels[1].text;
    axis_include(&re, wide ? re.unit : greatest / unit / 200);
    axis_include(&im, re.unit);
    axis_include(&im, -re.unit);
    char *note = wide ? format_text("Both axes are logarithmic beyond ±%g. ", re.unit)
                      : format_text("%s", "");
    chart c = {.style = CHART_ROOTS, .aspect = 0.62};
    chart_add_panel(&c, NULL, re, im);
    add_roots(&c, poles, unit, &note);
    if (zeros.count > 0)
        add_roots(&c, zeros, unit, &note);
    c.note = note;
    const exit_code code = chart_finish(&c, target);
    free(note);
    return code;
}
