#include <math.h>
#include <string.h>

#include "render/ports.h"
#include "render/solution.h"

typedef struct {
    const char *title, *definition;
    const char *names[4], *units[4]; /* of the entries, row by row */
} set_legend;

static const set_legend legends[] = {
    {"Z", "[U1, U2] = Z·[I1, I2]", {"z11", "z12", "z21", "z22"}, {"Ω", "Ω", "Ω", "Ω"}},
    {"Y", "[I1, I2] = Y·[U1, U2]", {"y11", "y12", "y21", "y22"}, {"S", "S", "S", "S"}},
    {"H", "[U1, I2] = H·[I1, U2]", {"h11", "h12", "h21", "h22"}, {"Ω", "", "", "S"}},
    {"G", "[I1, U2] = G·[U1, I2]", {"g11", "g12", "g21", "g22"}, {"S", "", "", "Ω"}},
    {"ABCD", "[U1, I1] = ABCD·[U2, -I2]", {"A", "B", "C", "D"}, {"", "Ω", "S", ""}},
    {"S", "U - z0·I = S·(U + z0·I)", {"s11", "s12", "s21", "s22"}, {"", "", "", ""}},
};

/* A ratio takes no prefix. */
static phrase trusted_part(double value, double error, const char *unit)
{
    const phrase p = trusted_quantity(value, error, unit);
    if (*unit)
        return p;
    if (strcmp(p.text, "≈0 ") == 0)
        return phrase_of("≈0");
    if (strncmp(p.text, "≈", strlen("≈")) == 0)
        return phrase_of("≈%.*g", (int)fmax(log10(fabs(value) / (4 * error)), 1), value);
    return phrase_of("%.*g", SHOWN_DIGITS, value);
}

/* "50 Ω - j 2 kΩ". A part that is lost beside the other is left out. */
static phrase rectangular(cotree_estimate x, const char *unit)
{
    const double noise = fmax(4 * x.error, 1e-14 * hypot(x.value.re, x.value.im));
    const phrase re = trusted_part(x.value.re, x.error, unit);
    const phrase im = trusted_part(fabs(x.value.im), x.error, unit);
    if (fabs(x.value.im) <= noise)
        return re;
    if (fabs(x.value.re) <= noise)
        return phrase_of("%sj %s", x.value.im < 0 ? "-" : "", im.text);
    return phrase_of("%s %c j %s", re.text, x.value.im < 0 ? '-' : '+', im.text);
}

static phrase polar(cotree_estimate x, const char *unit)
{
    const phrase size = trusted_part(hypot(x.value.re, x.value.im), x.error, unit);
    const phrase angle = trusted_phase(x.value, x.error);
    return *angle.text ? phrase_of("%s ∠ %s", size.text, angle.text) : size;
}

static void add_entry(text_table *table, const char *name, cotree_estimate x, const char *unit,
                      bool at_dc)
{
    text_table_add(table, name);
    text_table_add(table, rectangular(x, unit).text);
    if (!at_dc)
        text_table_add(table, polar(x, unit).text);
}

/* Prints the heading, and says whether there is anything to put under it. */
static bool print_heading(FILE *out, const char *title, const char *definition,
                          const cotree_parameters *set)
{
    if (set->status == COTREE_OK)
        fprintf(out, "\n%s: %s\n", title, definition);
    else
        fprintf(out, "\n%s %s: %s.\n", title,
                set->status == COTREE_SINGULAR ? "does not exist" : "cannot be found", set->reason);
    return set->status == COTREE_OK;
}

static void print_set(FILE *out, const cotree_ports *ports, cotree_parameter_set k)
{
    const cotree_ports_facts *facts = cotree_ports_describe(ports);
    const cotree_parameters *set = cotree_ports_parameters(ports, k);
    const set_legend *legend = &legends[k];
    const phrase definition = k == COTREE_PARAMETERS_S
                                  ? phrase_of("%s, with z0 = %s", legend->definition,
                                              quantity(facts->z0, SHOWN_DIGITS, "Ω").text)
                                  : phrase_of("%s", legend->definition);
    if (!print_heading(out, legend->title, definition.text, set))
        return;
    const bool at_dc = facts->frequency == 0;
    text_table table = text_table_new(at_dc ? 2 : 3, "l");
    for (int32_t entry = 0; entry < facts->count * facts->count; entry++)
        add_entry(&table, legend->names[entry], set->entry[entry / 2][entry % 2],
                  legend->units[entry], at_dc);
    text_table_print(&table, out);
}

static void print_equivalents(FILE *out, const cotree_ports *ports)
{
    const cotree_ports_facts *facts = cotree_ports_describe(ports);
    const cotree_parameters *z = cotree_ports_parameters(ports, COTREE_PARAMETERS_Z);
    const cotree_parameters *y = cotree_ports_parameters(ports, COTREE_PARAMETERS_Y);
    const bool at_dc = facts->frequency == 0;
    if (print_heading(out, "Thevenin's equivalent", "U = U0 + Z·I", z)) {
        text_table table = text_table_new(at_dc ? 2 : 3, "l");
        add_entry(&table, "open-circuit voltage U0", facts->open_voltage, "V", at_dc);
        add_entry(&table, "impedance Z", z->entry[0][0], "Ω", at_dc);
        text_table_print(&table, out);
    }
    if (print_heading(out, "Norton's equivalent", "I = Y·U - I0", y)) {
        text_table table = text_table_new(at_dc ? 2 : 3, "l");
        add_entry(&table, "short-circuit current I0", facts->short_current, "A", at_dc);
        add_entry(&table, "admittance Y", y->entry[0][0], "S", at_dc);
        text_table_print(&table, out);
    }
}

void print_ports(FILE *out, const cotree_circuit *circuit, const cotree_ports *ports)
{
    const cotree_ports_facts *facts = cotree_ports_describe(ports);
    const cotree_port *port = facts->port;
    print_circuit_heading(out, circuit);
    fprintf(out, "At %s: ", analysis_name(facts->frequency).text);
    if (facts->count == 1) {
        fprintf(out, "U = v(%s,%s), and I flows in at %s\n", port->plus, port->minus, port->plus);
        print_equivalents(out, ports);
        print_set(out, ports, COTREE_PARAMETERS_S);
        return;
    }
    fprintf(out,
            "U1 = v(%s,%s), U2 = v(%s,%s); I1 and I2 flow in; the circuit's sources are zero\n",
            port[0].plus, port[0].minus, port[1].plus, port[1].minus);
    for (cotree_parameter_set k = COTREE_PARAMETERS_Z; k <= COTREE_PARAMETERS_S; k++)
        print_set(out, ports, k);
}
