/* Circuits of the generated families, for the tests in this folder. */
#ifndef TESTS_ANALYSIS_EXACT_GENERATED_H
#define TESTS_ANALYSIS_EXACT_GENERATED_H

#include "benchmarks/common/true_error.h"
#include "tests/harness/circuits.h"

static inline cotree_circuit *generated(const char *family, int32_t size, double spread)
{
    cotree_circuit *circuit;
    assert_ok(generate_circuit(family, size, 1, spread, &circuit));
    return circuit;
}

static inline double complex number_of(cotree_complex z)
{
    return z.re + I * z.im;
}

#endif
