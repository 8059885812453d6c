/* cotree_solve(): the verdict, one route, and a judgement of the result. */
#include <string.h>

#include "analysis/accuracy.h"
#include "analysis/solution.h"
#include "analysis/verdict.h"
#include "support/memory.h"

static cotree_status solve_by(cotree_solution *solution, route *r, answer *a)
{
    const problem *task = &solution->task;
    const char *name = task->options.formulation;
    if (!name || names_equal("auto", name, strlen(name)))
        name = "mna";
    const formulation *f;
    TRY(formulation_find(name, strlen(name), &f));
    TRY(require_unique_solution(task));
    TRY(route_open(r, task, f, task->options.tree));
    TRY(route_assemble(r));
    TRY(answer_open(a, r, &task->options));
    TRY(answer_solve(a, task->omega));
    cotree_solution_facts *facts = &solution->facts;
    const linear_statistics statistics = linear_describe(a->solver);
    facts->formulation = f->method.name;
    facts->solver = statistics.solver;
    facts->tree = r->plan->tree ? r->plan->tree->rule : NULL;
    facts->frequency = task->frequency;
    facts->unknowns = r->plan->order;
    facts->backward_error = statistics.backward_error;
    const solution_scale scale = largest_quantities(task->graph, a->slots);
    solution_scale error;
    TRY(estimate_error(a, &error));
    TRY(measure_residuals(task->graph, task->omega, a->slots, scale, &facts->residuals));
    facts->error = worse(relative_error(error, scale), worst_residual(&facts->residuals));
    double complex consumed, generated;
    balance_power(task->graph, a->slots, &consumed, &generated);
    facts->consumed = to_public(problem_power_factor(task) * consumed);
    facts->generated = to_public(problem_power_factor(task) * generated);
    solution->slots = a->slots;
    a->slots = NULL;
    return COTREE_OK;
}

cotree_status cotree_solve(const cotree_circuit *circuit, const cotree_options *options,
                           cotree_solution **solution)
{
    TRY_NEW(*solution, 1);
    route r = {0};
    answer a = {0};
    cotree_status status = problem_open(&(*solution)->task, circuit, options, NEEDS_VALUES);
    if (status == COTREE_OK)
        status = solution_list_probes(*solution);
    if (status == COTREE_OK)
        status = solve_by(*solution, &r, &a);
    answer_close(&a);
    route_close(&r);
    if (status != COTREE_OK) {
        cotree_solution_free(*solution);
        *solution = NULL;
    }
    return status;
}
