/* The rational that each number of a circuit stands for: the decimal that was typed or, for a
 * computed value, the shortest decimal that reads back as its double. Every number must be finite;
 * an infinite value is an open branch or an ideal gain, and takes no part in arithmetic. */
#ifndef ANALYSIS_EXACT_DECIMAL_H
#define ANALYSIS_EXACT_DECIMAL_H

#include <flint/fmpq.h>

#include "circuit/circuit.h"

/* The shortest decimal that reads back as `value`. */
void decimal_of_double(fmpq_t exact, double value);

/* The two parts of the `value` of element `index`. */
void decimal_real_part(fmpq_t exact, const cotree_circuit *circuit, int32_t index);
void decimal_imaginary_part(fmpq_t exact, const cotree_circuit *circuit, int32_t index);

/* A source's AC magnitude, or a resistor's value at AC. */
void decimal_ac_magnitude(fmpq_t exact, const cotree_circuit *circuit, int32_t index);

/* The k of coupling `index`. */
void decimal_coupling(fmpq_t exact, const cotree_circuit *circuit, int32_t index);

#endif
