/* Part of <cotree.h>: solving a circuit. */
#ifndef COTREE_SOLVE_H
#define COTREE_SOLVE_H

typedef struct cotree_solution cotree_solution;

/* By default the formulation is "auto" and the tree "weighted". SINGULAR gives no solution. FAILED
 * may give one, whose digits are lost; free it whatever the status. */
cotree_status cotree_solve(const cotree_circuit *circuit, const cotree_options *options,
                           cotree_solution **solution);
void cotree_solution_free(cotree_solution *solution);

/* How far a solution is from obeying each law, relative to its largest voltage and current. */
typedef struct {
    double kcl, kvl, elements, power;
} cotree_residuals;

typedef struct {
    const char *formulation, *solver;
    const char *tree; /* NULL if the formulation uses none */
    double frequency;
    int32_t unknowns;
    int32_t nodes, branches; /* how many are listed: all, or those that `probes` name */
    /* Complex power taken by the passive elements, and given by the sources. */
    cotree_complex consumed, generated;
    double backward_error;
    double error; /* an estimate, relative to the largest voltage and current */
    cotree_residuals residuals;
    int32_t iterations;
    const double *iteration_residuals;
    int32_t message_count; /* each starts with "warning: " or "note: " */
    const char *const *messages;
} cotree_solution_facts;

const cotree_solution_facts *cotree_solution_describe(const cotree_solution *solution);

/* Out of range, `name` is NULL. The probe v(a,b) is listed as a node named "a,b". */
typedef struct {
    const char *name;
    cotree_complex voltage;
    double error; /* an estimate, in volts */
} cotree_node_result;

typedef struct {
    const char *name, *from, *to;
    cotree_complex voltage, current, power;
    double voltage_error, current_error; /* estimates, in volts and amperes */
} cotree_branch_result;

cotree_node_result cotree_solution_node(const cotree_solution *solution, int32_t index);
cotree_branch_result cotree_solution_branch(const cotree_solution *solution, int32_t index);

/* The value of "v(a)", "v(a,b)" or "i(R1)", listed or not. */
cotree_status cotree_solution_probe(const cotree_solution *solution, const char *text,
                                    cotree_complex *value);

#endif
