#include <float.h>

#include "analysis/sweep/sweep.h"
#include "support/memory.h"
#include "support/random.h"

typedef struct {
    sink sink;
    const plan *plan;
    row_weight *weights;
} weighing;

static void weigh_term(sink *self, int32_t row, int32_t column, term t)
{
    const weighing *w = (const weighing *)self;
    const graph *g = w->plan->graph;
    if (column == CONSTANT)
        return;
    row_weight *own = &w->weights[row];
    double *sums =
        w->plan->unknown[column].kind == UNKNOWN_CURRENT ? own->of_currents : own->of_voltages;
    sums[1 + factor_power(g, t.first) + factor_power(g, t.second)] +=
        magnitude(term_value(g, t, 1));
}

cotree_status weigh_rows(const plan *p, row_weight **weights)
{
    TRY_NEW(*weights, p->rows);
    weighing w = {{weigh_term}, p, *weights};
    p->formulation->assemble(p, &w.sink);
    return COTREE_OK;
}

static solution_scale largest_unknowns(const plan *p, const double *x, number_field field)
{
    solution_scale largest = {0, 0};
    for (int32_t j = 0; j < p->order; j++) {
        const double complex value = field_get(x, field, j);
        double *of_kind =
            p->unknown[j].kind == UNKNOWN_CURRENT ? &largest.current : &largest.voltage;
        *of_kind = worse(*of_kind, fabs(creal(value)) + fabs(cimag(value)));
    }
    return largest;
}

static double at_frequency(const double sums[POWERS], double omega)
{
    return sums[0] / omega + sums[1] + sums[2] * omega;
}

cotree_status quick_error(answer *a, const row_weight *weights, double *shaken, double *error)
{
    const plan *p = a->route->plan;
    const number_field field = a->point.matrix.field;
    const solution_scale size = largest_unknowns(p, a->x, field);
    const double rounding = fmax(DBL_EPSILON, linear_describe(a->solver).backward_error);
    uint64_t state = 0;
    for (int32_t i = 0; i < p->rows; i++) {
        const double weight = size.voltage * at_frequency(weights[i].of_voltages, a->omega) +
                              size.current * at_frequency(weights[i].of_currents, a->omega);
        field_set(shaken, field, i, (4 * random_unit(&state) - 2) * rounding * weight);
    }
    TRY(linear_apply(a->solver, shaken));
    *error = relative_error(largest_unknowns(p, shaken, field), size);
    return COTREE_OK;
}
