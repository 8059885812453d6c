/* The floor for a resistive circuit: prints the seconds that CHOLMOD, with its default settings,
 * takes to analyse, factor and solve the nodal system. Reading and assembly are not counted. */
#include <cholmod.h>
#include <cotree.h>
#include <stdio.h>

#include "support/options.h"

static double time_cholmod(const cotree_equations_facts *system)
{
    cholmod_common common;
    cholmod_start(&common);
    const size_t n = (size_t)system->order;
    cholmod_sparse *a = cholmod_allocate_sparse(n, n, (size_t)system->start[n], true, true, 1,
                                                CHOLMOD_REAL, &common);
    cholmod_dense *b = cholmod_zeros(n, 1, CHOLMOD_REAL, &common);
    int *start = a->p, *row = a->i, count = 0;
    for (int32_t j = 0; j < system->order; j++) {
        for (int32_t k = system->start[j]; k < system->start[j + 1] && system->row[k] <= j; k++) {
            row[count] = system->row[k];
            ((double *)a->x)[count++] = system->values[k].re;
        }
        start[j + 1] = count;
        ((double *)b->x)[j] = system->right_side[j].re;
    }
    const double began = clock_seconds();
    cholmod_factor *l = cholmod_analyze(a, &common);
    cholmod_factorize(a, l, &common);
    cholmod_dense *x = cholmod_solve(CHOLMOD_A, l, b, &common);
    const double seconds = common.status == CHOLMOD_OK ? clock_seconds() - began : -1;
    cholmod_free_dense(&x, &common);
    cholmod_free_dense(&b, &common);
    cholmod_free_factor(&l, &common);
    cholmod_free_sparse(&a, &common);
    cholmod_finish(&common);
    return seconds;
}

int main(int argc, char **argv)
{
    cotree_options options = COTREE_OPTIONS;
    options.analysis = COTREE_DC;
    options.formulation = "nodal";
    cotree_circuit *circuit = NULL;
    cotree_equations *equations = NULL;
    double seconds = -1;
    if (argc != 2)
        fputs("usage: benchmark_bare_cholmod NETLIST\n", stderr);
    else if (cotree_circuit_read(argv[1], NULL, &circuit) != COTREE_OK ||
             cotree_equations_new(circuit, &options, &equations) != COTREE_OK)
        fprintf(stderr, "%s\n", cotree_last_error());
    else
        seconds = time_cholmod(cotree_equations_describe(equations));
    if (seconds >= 0)
        printf("%g\n", seconds);
    cotree_equations_free(equations);
    cotree_circuit_free(circuit);
    return seconds >= 0 ? 0 : 1;
}
