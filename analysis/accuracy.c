#include "analysis/accuracy.h"

#include <float.h>

#include "support/memory.h"
#include "support/random.h"

typedef struct {
    sink sink;
    const answer *answer;
    long double *residual; /* b - A·x, in the field of the matrix */
} perturbed_rows;

/* A relative change between ε/4 and ε/2 of either sign, the same wherever the factor occurs. */
static double rounding_of(factor f)
{
    uint64_t state = (uint64_t)f;
    const double unit = random_unit(&state) - 0.5;
    return f ? DBL_EPSILON / 2 * (unit + (unit < 0 ? -0.5 : 0.5)) : 0;
}

static void subtract_term(sink *self, int32_t row, int32_t column, term t)
{
    const perturbed_rows *rows = (const perturbed_rows *)self;
    const answer *a = rows->answer;
    const number_field field = a->point.matrix.field;
    const double complex c = term_value(a->route->plan->graph, t, a->omega);
    const double complex x = column == CONSTANT ? 1 : field_get(a->x, field, column);
    const long double moved = 1.0L + (rounding_of(t.first) + rounding_of(t.second));
    const long double re = moved * creal(c), im = moved * cimag(c);
    long double *residual = &rows->residual[(int64_t)field * row];
    residual[0] -= re * creal(x) - im * cimag(x);
    if (field == FIELD_COMPLEX)
        residual[1] -= re * cimag(x) + im * creal(x);
}

cotree_status estimate_error(answer *a, solution_scale *error)
{
    const plan *p = a->route->plan;
    const int64_t doubles = (int64_t)p->order * a->point.matrix.field;
    perturbed_rows rows = {{subtract_term}, a, memory_new(doubles, sizeof(long double))};
    double *correction = memory_new(doubles, sizeof *correction);
    double complex *slots = memory_new(route_slots(a->route), sizeof *slots);
    cotree_status status = COTREE_NO_MEMORY;
    if (rows.residual && correction && slots) {
        p->formulation->assemble(p, &rows.sink);
        for (int64_t k = 0; k < doubles; k++)
            correction[k] = (double)rows.residual[k];
        status = linear_apply(a->solver, correction);
    }
    if (status == COTREE_OK) {
        answer_recover(a, correction, WITHOUT_SOURCES, slots);
        *error = largest_quantities(p->graph, slots);
    }
    free(rows.residual);
    free(correction);
    free(slots);
    return status;
}

bool factors_are_sound(double condition_scaled)
{
    return !(condition_scaled * DBL_EPSILON > 0.1); /* an iterative solver has none: NaN */
}

double relative_error(solution_scale error, solution_scale scale)
{
    return worse(worse(0, relative(error.voltage, scale.voltage)),
                 relative(error.current, scale.current));
}
