/* Writing a generated netlist card by card. Only whole numbers decide its bytes. Each draw from
 * `random` must stand in a statement of its own: C leaves the order of arguments open. */
#ifndef CIRCUIT_GENERATE_NETLIST_H
#define CIRCUIT_GENERATE_NETLIST_H

#include "support/status.h"

/* The value 10^(step/96) rounded to three digits, which is the E96 series of resistors. Adding
 * steps multiplies values, and halving one takes the root. */
typedef int32_t value_step;

enum {
    DECADE = 96,
    PICO = -12 * DECADE,
    NANO = -9 * DECADE,
    MICRO = -6 * DECADE,
    MILLI = -3 * DECADE,
    KILO = 3 * DECADE
};

/* Node k > 0 is called nk, or `out`. */
enum {
    GROUND = 0,
    NODE_IN = -1
};

typedef struct {
    cotree_writer *writer;
    void *context;
    bool failed; /* the writer refused; further cards are dropped */
    uint64_t random;
    int32_t spread_steps;
    int64_t out;                  /* the node that is called `out` */
    int64_t cards['Z' - 'A' + 1]; /* how many of each letter, and so the last one's number */
    size_t length;
    char buffer[1 << 14];
} netlist;

static inline int64_t netlist_last(const netlist *n, char letter)
{
    return n->cards[letter - 'A'];
}

/* Pieces of a line, each of under 256 bytes; the last two start with a space. */
void netlist_print(netlist *n, const char *format, ...) __attribute__((format(printf, 2, 3)));
void netlist_node(netlist *n, int64_t node);
void netlist_value(netlist *n, value_step value);

/* Starts a card: its name and two nodes. */
void netlist_open(netlist *n, char letter, int64_t from, int64_t to);

/* A whole two-terminal card, with a value drawn around `nominal`; it returns that value. */
value_step netlist_element(netlist *n, char letter, int64_t from, int64_t to, value_step nominal);

void netlist_voltage_source(netlist *n, int64_t from, int64_t to, const char *values);

/* Couples inductors number `first` and `second`. */
void netlist_coupling(netlist *n, int64_t first, int64_t second, const char *coefficient);

/* 1 V at `in`, for DC and AC. */
void netlist_input(netlist *n);

/* That input, a resistor from it to node 1, and a load from `out` to ground. */
void netlist_terminals(netlist *n, int64_t out, value_step nominal);

void netlist_flush(netlist *n);

#endif
