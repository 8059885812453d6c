/* Builds an RC low-pass filter, solves it at its corner and cross-validates the answer. */
#include <cotree.h>
#include <stdio.h>

static cotree_status build(cotree_circuit *circuit)
{
    const cotree_complex ohms = {1e3, 0}, farads = {1e-6, 0};
    cotree_status status =
        cotree_circuit_add_source(circuit, COTREE_VOLTAGE_SOURCE, "V1", "in", "0", 0, 1, 0);
    if (status == COTREE_OK)
        status = cotree_circuit_add_passive(circuit, COTREE_RESISTOR, "R1", "in", "out", ohms);
    if (status == COTREE_OK)
        status = cotree_circuit_add_passive(circuit, COTREE_CAPACITOR, "C1", "out", "0", farads);
    return status;
}

static cotree_status show_output(const cotree_circuit *circuit, const cotree_options *options)
{
    cotree_solution *solution;
    cotree_complex out;
    cotree_status status = cotree_solve(circuit, options, &solution);
    if (status == COTREE_OK)
        status = cotree_solution_probe(solution, "v(out)", &out);
    if (status == COTREE_OK)
        printf("v(out) = %.6f%+.6fj\n", out.re, out.im);
    cotree_solution_free(solution);
    return status;
}

static cotree_status show_comparison(const cotree_circuit *circuit, const cotree_options *options)
{
    cotree_comparison *comparison;
    const cotree_status status = cotree_compare(circuit, options, NULL, &comparison);
    if (status != COTREE_OK)
        return status;
    const cotree_trial *trial;
    for (int32_t k = 0; (trial = cotree_comparison_trial(comparison, k)); k++)
        printf("%s: %d unknowns\n", trial->formulation, (int)trial->unknowns);
    puts(cotree_comparison_describe(comparison)->agree ? "they agree" : "they disagree");
    cotree_comparison_free(comparison);
    return COTREE_OK;
}

int main(void)
{
    cotree_options options = COTREE_OPTIONS;
    options.analysis = COTREE_AC;
    options.frequency = 159.15494309189535; /* 1/(2πRC) */

    cotree_circuit *circuit;
    cotree_status status = cotree_circuit_new("RC low pass", &circuit);
    if (status == COTREE_OK)
        status = build(circuit);
    if (status == COTREE_OK)
        status = show_output(circuit, &options);
    if (status == COTREE_OK)
        status = show_comparison(circuit, &options);
    if (status != COTREE_OK)
        fprintf(stderr, "%s\n", cotree_last_error());
    cotree_circuit_free(circuit);
    return status == COTREE_OK ? 0 : 1;
}
