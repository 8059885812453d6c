/* For the commands that work in s, and so at no one frequency. */
#ifndef CLI_IN_S_H
#define CLI_IN_S_H

#include "load.h"

/* with_circuit(), with options that say AC. A circuit is regular at every frequency or at none, so
 * changes and diagnoses made at any one hold for all. */
static inline exit_code with_circuit_in_s(const invocation *call,
                                          exit_code (*work)(const invocation *call,
                                                            const cotree_circuit *circuit))
{
    invocation at_ac = *call;
    at_ac.options.analysis = COTREE_AC;
    at_ac.options.frequency = 1000;
    return with_circuit(&at_ac, work);
}

#endif
