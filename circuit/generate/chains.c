/* Families made of sections in a row. */
#include "circuit/generate/families.h"

/* The largest power of ten that is not above `size`. */
static value_step order_of(int64_t size)
{
    value_step order = 0;
    for (; size >= 10; size /= 10)
        order += DECADE;
    return order;
}

/* The voltage falls by about exp(-√(series/shunt)) a section, so the shunts grow as size²: equal
 * ones would leave nothing but underflow after 700 sections. */
void generate_ladder(netlist *n, int64_t size)
{
    const value_step series = 2 * DECADE, shunt = series + DECADE + 2 * order_of(size);
    n->out = size;
    netlist_input(n);
    for (int64_t k = 1; k <= size && !n->failed; k++) {
        netlist_element(n, 'R', k == 1 ? NODE_IN : k - 1, k, series);
        netlist_element(n, 'R', k, GROUND, shunt);
    }
}

/* R and L in series from `node` through node + 1 to node + 2, and C from there to ground. */
static void line_section(netlist *n, int64_t node, value_step r, value_step l, value_step c)
{
    netlist_element(n, 'R', node, node + 1, r);
    netlist_element(n, 'L', node + 1, node + 2, l);
    netlist_element(n, 'C', node + 2, GROUND, c);
}

/* A matched 100 Ω line that cuts off at 32 MHz, with 10 to 100 Ω of loss in all. */
void generate_rlc_ladder(netlist *n, int64_t size)
{
    netlist_terminals(n, 2 * size + 1, 2 * DECADE);
    for (int64_t k = 0; k < size && !n->failed; k++)
        line_section(n, 2 * k + 1, DECADE - order_of(size), MICRO, PICO + 2 * DECADE);
}

enum {
    BUS_SECTIONS = 8,
    BUS_LINE_NODES = 2 * BUS_SECTIONS + 1
};

/* A coil's coefficients add up to at most 0.8, so the inductance matrix is positive definite. */
static void bus_line(netlist *n, int64_t line)
{
    const int64_t first = line * BUS_LINE_NODES + 1;
    netlist_element(n, 'R', line == 0 ? NODE_IN : GROUND, first, 2 * DECADE);
    for (int64_t node = first; node < first + BUS_LINE_NODES - 1; node += 2) {
        line_section(n, node, 0, NANO, PICO - DECADE);
        const int64_t coil = netlist_last(n, 'L');
        if (line >= 1) {
            netlist_element(n, 'C', node + 2, node + 2 - BUS_LINE_NODES, PICO - 3 * DECADE / 2);
            netlist_coupling(n, coil - BUS_SECTIONS, coil, "0.3");
        }
        if (line >= 2)
            netlist_coupling(n, coil - BUS_SECTIONS - BUS_SECTIONS, coil, "0.1");
    }
    netlist_element(n, 'R', first + BUS_LINE_NODES - 1, GROUND, 2 * DECADE);
}

/* The first line is driven, and `out` is the far end of its neighbour. */
void generate_bus(netlist *n, int64_t size)
{
    n->out = size == 1 ? BUS_LINE_NODES : 2 * BUS_LINE_NODES;
    netlist_input(n);
    for (int64_t line = 0; line < size && !n->failed; line++)
        bus_line(n, line);
}

/* Each stage is a follower on an op-amp of gain 1e5, stable for any positive values. With nominal
 * ones it is a Butterworth section at 1.1 kHz. */
void generate_filters(netlist *n, int64_t size)
{
    const value_step resistance = KILO + DECADE, capacitance = NANO + DECADE, twice = 29;
    n->out = 3 * size;
    netlist_input(n);
    for (int64_t output = 3; output <= 3 * size && !n->failed; output += 3) {
        const int64_t middle = output - 2, plus = output - 1;
        netlist_element(n, 'R', output == 3 ? NODE_IN : output - 3, middle, resistance);
        netlist_element(n, 'R', middle, plus, resistance);
        netlist_element(n, 'C', middle, output, capacitance + twice);
        netlist_element(n, 'C', plus, GROUND, capacitance);
        netlist_open(n, 'E', output, GROUND);
        netlist_node(n, plus);
        netlist_node(n, output);
        netlist_print(n, " 100k\n");
    }
}
