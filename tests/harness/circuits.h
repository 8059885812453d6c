/* Circuits for tests: from text, from docs/examples, and at random. */
#ifndef TESTS_CIRCUITS_H
#define TESTS_CIRCUITS_H

#include "tests/harness/harness.h"

/* Each fails the test unless the circuit reads. The netlist's first line is its title. */
cotree_circuit *netlist_circuit(const char *netlist);
cotree_circuit *example_circuit(const char *file_name);

/* 0 Hz is DC. */
cotree_options options_at(double hertz);

double complex probed(const cotree_solution *solution, const char *probe);

typedef enum {
    WITH_REACTANCES = 1,
    WITH_COUPLINGS = 2,
    WITH_VCCS = 4,
    WITH_OTHER_CONTROLLED = 8, /* E, F and H */
    WITH_EVERYTHING = 15,
    /* No resistor is placed to prevent E-loops and J-cutsets, so many circuits are singular and
     * many regular ones have no normal tree. */
    UNGUARDED = 16,
    WITH_EXTENSIONS = 32 /* infinite gains, order=±1 and k = 1, which ngspice does not read */
} random_feature;

/* A netlist of up to about 35 elements with values near 1 kΩ at 1 kHz, on the nodes 0, n1, n2 and
 * so on. Unless UNGUARDED it is regular at DC and AC, but for a coincidence. The caller frees it.
 */
char *random_netlist(uint64_t seed, unsigned features);

#endif
