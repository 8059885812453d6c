/* A random tree of resistors, and one random part across it for each node. Every part is passive
 * once its sources are off, and the tree dissipates, so there is one solution for any seed. */
#include <inttypes.h>

#include "circuit/generate/families.h"
#include "support/random.h"

typedef struct {
    netlist *n;
    int64_t size, last_node;
} network;

typedef struct {
    int64_t from, to;
} node_pair;

static int64_t draw(netlist *n, int64_t bound)
{
    return (int64_t)(random_next(&n->random) % (uint64_t)bound);
}

/* Two different nodes of the tree, ground among them. */
static node_pair draw_pair(network *net)
{
    const int64_t from = draw(net->n, net->size + 1);
    const int64_t to = draw(net->n, net->size);
    return (node_pair){from, to + (to >= from)};
}

/* A resistor on a random pair. Returns where its companion goes: beside it, or in series. */
static node_pair place_resistor(network *net, bool in_series, value_step *resistance)
{
    const node_pair pair = draw_pair(net);
    const int64_t end = in_series ? ++net->last_node : pair.to;
    *resistance = netlist_element(net->n, 'R', pair.from, end, KILO);
    return (node_pair){in_series ? end : pair.from, pair.to};
}

static void add_coil(network *net)
{
    value_step resistance;
    const node_pair pair = place_resistor(net, true, &resistance);
    netlist_element(net->n, 'L', pair.from, pair.to, -DECADE);
}

/* As a two-port with its input and output resistors R₁ and R₂, a controlled source has a
 * transconductance g, and is passive if |g| < 2/√(R₁·R₂). It gets from a twentieth to a half of
 * that, converted to its own kind of gain. */
static void add_controlled_source(network *net, char letter)
{
    netlist *n = net->n;
    const bool senses_current = letter == 'F' || letter == 'H';
    const bool drives_voltage = letter == 'E' || letter == 'H';
    value_step r1, r2;
    const node_pair control = place_resistor(net, senses_current, &r1);
    if (senses_current)
        netlist_voltage_source(n, control.from, control.to, "0");
    const node_pair output = place_resistor(net, drives_voltage, &r2);
    netlist_open(n, letter, output.from, output.to);
    if (senses_current) {
        netlist_print(n, " V%" PRId64, netlist_last(n, 'V'));
    } else {
        netlist_node(n, control.from);
        netlist_node(n, control.to);
    }
    const value_step g = -(r1 + r2) / 2 - random_below(&n->random, DECADE);
    netlist_value(n, g + (senses_current ? r1 : 0) + (drives_voltage ? r2 : 0));
    netlist_print(n, "\n");
}

static void add_independent_source(network *net, char letter)
{
    value_step resistance;
    const node_pair pair = place_resistor(net, letter == 'V', &resistance);
    const char *unit = letter == 'V' ? "" : "m";
    const int32_t size = 1 + random_below(&net->n->random, 9);
    const int32_t phase = 15 * random_below(&net->n->random, 24);
    netlist_open(net->n, letter, pair.from, pair.to);
    netlist_print(net->n, " DC %d%s AC %d%s %d\n", size, unit, size, unit, phase);
}

static void add_part(network *net, char letter)
{
    if (letter == 'R' || letter == 'C') {
        const node_pair pair = draw_pair(net);
        netlist_element(net->n, letter, pair.from, pair.to,
                        letter == 'R' ? KILO : NANO + 2 * DECADE);
    } else if (letter == 'L') {
        add_coil(net);
    } else if (letter == 'K') {
        add_coil(net);
        add_coil(net);
        const int64_t coil = netlist_last(net->n, 'L');
        netlist_coupling(net->n, coil - 1, coil, "0.8");
    } else if (letter == 'V' || letter == 'I') {
        add_independent_source(net, letter);
    } else {
        add_controlled_source(net, letter);
    }
}

/* The kinds of part take turns from a random start, so ten nodes bring one of each. */
void generate_random(netlist *n, int64_t size)
{
    static const char kinds[] = "RECGLFVHKI";
    const int64_t kind_count = sizeof kinds - 1;
    network net = {n, size, size};
    netlist_terminals(n, size, KILO);
    const int64_t start = draw(n, kind_count);
    for (int64_t node = 1; node <= size && !n->failed; node++) {
        if (node > 1) {
            const int64_t parent = 1 + draw(n, node - 1);
            netlist_element(n, 'R', parent, node, KILO);
        }
        add_part(&net, kinds[(start + node) % kind_count]);
    }
}
