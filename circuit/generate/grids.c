/* Families on a square or a cube. Nodes count from 1, row by row. */
#include "circuit/generate/families.h"

/* Joins point k of a lattice to the next one along the axis whose points are `stride` apart. The
 * lattice's nodes start at `first`. */
static void join_next(netlist *n, int64_t first, int64_t side, int64_t k, int64_t stride,
                      char letter, value_step nominal)
{
    if (k / stride % side < side - 1)
        netlist_element(n, letter, first + k, first + k + stride, nominal);
}

static void resistor_lattice(netlist *n, int64_t first, int64_t side, int64_t points,
                             value_step nominal)
{
    for (int64_t k = 0; k < points && !n->failed; k++)
        for (int64_t stride = 1; stride < points; stride *= side)
            join_next(n, first, side, k, stride, 'R', nominal);
}

void generate_grid(netlist *n, int64_t size)
{
    netlist_terminals(n, size * size, KILO);
    resistor_lattice(n, 1, size, size * size, KILO);
}

void generate_grid3d(netlist *n, int64_t size)
{
    netlist_terminals(n, size * size * size, KILO);
    resistor_lattice(n, 1, size, size * size * size, KILO);
}

/* The inductors form no loop, so the grid is sound at DC too. */
void generate_rlc_grid(netlist *n, int64_t size)
{
    netlist_terminals(n, size * size, DECADE);
    for (int64_t k = 0; k < size * size && !n->failed; k++) {
        join_next(n, 1, size, k, 1, 'R', DECADE);
        join_next(n, 1, size, k, size, 'L', MICRO);
        netlist_element(n, 'C', k + 1, GROUND, PICO + DECADE);
    }
}

enum {
    VIA_PITCH = 4, /* in nodes of the lower layer */
    PAD_PITCH = 4  /* in nodes of the upper layer */
};

/* A fine lower layer that carries the loads, and a coarse upper one that carries the pads. Vias are
 * sources of 0 V, as in extracted grids. `in` is the first pad, and `out` the far corner. */
void generate_power_grid(netlist *n, int64_t size)
{
    const int64_t lower = size * size, side = (size - 1) / VIA_PITCH + 1, upper = side * side;
    n->out = lower;
    resistor_lattice(n, 1, size, lower, 0);
    resistor_lattice(n, lower + 1, side, upper, -DECADE);
    int64_t last_node = lower + upper;
    for (int64_t k = 0; k < upper && !n->failed; k++) {
        const int64_t row = k / side, column = k % side, node = lower + 1 + k;
        netlist_voltage_source(n, node, 1 + (row * size + column) * VIA_PITCH, "0");
        if (row % PAD_PITCH == 0 && column % PAD_PITCH == 0) {
            const int64_t pad = k == 0 ? NODE_IN : ++last_node;
            netlist_voltage_source(n, pad, GROUND, "1.8");
            netlist_element(n, 'R', pad, node, -DECADE);
        }
    }
    for (int64_t node = 1; node <= lower && !n->failed; node++)
        netlist_element(n, 'I', node, GROUND, MILLI);
}
