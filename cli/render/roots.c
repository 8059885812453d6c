#include "render/roots.h"

#include <math.h>

#include "render/solution.h"

enum {
    MOST_ROWS = 30,
    END_ROWS = 8
};

typedef struct {
    double hertz, damping, q; /* |z|/2π, -Re z/|z|, and for a pair 1/(2·damping) */
} root_figures;

static root_figures figures_of(cotree_complex z)
{
    const double size = hypot(z.re, z.im), damping = 0.0 - z.re / size;
    return (root_figures){size / (2 * M_PI), damping, z.im == 0 ? NAN : 1 / (2 * damping)};
}

/* Only the digits that a relative error leaves standing. */
static phrase sure_digits(double value, double relative_error)
{
    if (isnan(value))
        return phrase_of("%s", "");
    if (isinf(value))
        return phrase_of("%s", value > 0 ? "∞" : "-∞");
    const double digits = -log10(relative_error);
    if (value == 0 || digits >= SHOWN_DIGITS)
        return phrase_of("%.*g", SHOWN_DIGITS, value);
    return digits > 0 ? phrase_of("≈%.*g", (int)fmax(digits, 1), value) : phrase_of("?");
}

static void add_root(text_table *table, const cotree_root *root)
{
    const cotree_complex z = root->value;
    const root_figures f = figures_of(z);
    const double doubt = z.re == 0 ? 0 : root->error / fabs(z.re);
    const phrase re = doubt >= 1 ? phrase_of("≈0") : sure_digits(z.re, doubt);
    const phrase im = sure_digits(z.im, root->error / z.im);
    text_table_add(table, re.text);
    text_table_add(table, z.im == 0 ? "" : phrase_of("± %sj", im.text).text);
    text_table_add(table, trusted_quantity(f.hertz, root->error / (8 * M_PI), "Hz").text);
    text_table_add(table, sure_digits(f.damping, z.im == 0 ? 0 : doubt).text);
    text_table_add(table, sure_digits(f.q, doubt).text);
    text_table_add(table, root->multiplicity > 1 ? phrase_of("× %d", root->multiplicity).text : "");
}

bool print_roots(FILE *out, const cotree_root *roots, int32_t count, bool everything)
{
    int32_t rows = 0, row = 0, skipped = 0, growing = 0;
    for (int32_t k = 0; k < count; k++)
        rows += roots[k].value.im >= 0;
    const bool cut = !everything && rows > MOST_ROWS;
    text_table table = text_table_new(6, "rlrrrl");
    text_table_add_all(&table, (const char *[]){"rad/s", "", "frequency", "damping", "Q", ""}, 6);
    for (int32_t k = 0; k < count; k++) {
        if (roots[k].value.im < 0)
            continue;
        const bool at_end = row < END_ROWS || row >= rows - END_ROWS;
        const bool grows = roots[k].value.re > roots[k].error && growing++ < END_ROWS;
        row++;
        if (cut && !at_end && !grows) {
            skipped++;
            continue;
        }
        if (skipped > 0)
            text_table_add_all(
                &table, (const char *[]){"…", phrase_of("%d more", skipped).text, "", "", "", ""},
                6);
        skipped = 0;
        add_root(&table, &roots[k]);
    }
    text_table_print(&table, out);
    return cut;
}

void json_put_roots(json_stream *j, const char *key, const char *distinct_key,
                    const cotree_root *roots, int32_t count)
{
    if (count < 0) {
        json_put_string(j, key, NULL);
        json_put_string(j, distinct_key, NULL);
        return;
    }
    json_open_array(j, key);
    for (int32_t k = 0; k < count; k++)
        for (int32_t again = 0; again < roots[k].multiplicity; again++)
            json_put_complex(j, NULL, roots[k].value);
    json_close(j);
    json_open_array(j, distinct_key);
    for (int32_t k = 0; k < count; k++) {
        const root_figures f = figures_of(roots[k].value);
        json_open_object(j, NULL);
        json_put_complex(j, "value", roots[k].value);
        json_put_count(j, "multiplicity", roots[k].multiplicity);
        json_put_number(j, "frequency", f.hertz);
        json_put_number(j, "damping", f.damping);
        json_put_number(j, "q", f.q);
        json_put_number(j, "error", roots[k].error);
        json_close(j);
    }
    json_close(j);
}
