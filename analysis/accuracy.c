#include "analysis/accuracy.h"

#include <float.h>

#include "support/memory.h"
#include "support/random.h"

enum {
    MAX_REFINEMENTS = 12
};

typedef struct {
    sink sink;
    const answer *answer;
    long double kept;      /* 1 for the whole residual, 0 for only what the perturbation adds */
    long double *residual; /* b - A·x, in the field of the matrix */
} perturbed_rows;

/* A relative change between ε/4 and ε/2 of either sign, the same wherever the factor occurs. */
static double rounding_of(factor f)
{
    if (!f)
        return 0;
    uint64_t state = f;
    const double unit = random_unit(&state) - 0.5;
    return DBL_EPSILON / 2 * (unit + copysign(0.5, unit));
}

static void subtract_term(sink *self, int32_t row, int32_t column, term t)
{
    const perturbed_rows *rows = (const perturbed_rows *)self;
    const answer *a = rows->answer;
    const number_field field = a->point.matrix.field;
    const double complex c = term_value(a->route->plan->graph, t, a->omega);
    const double complex x = column == CONSTANT ? 1 : field_get(a->x, field, column);
    const long double moved = rows->kept + (rounding_of(t.first) + rounding_of(t.second));
    long double *residual = &rows->residual[(int64_t)field * row];
    if (field == FIELD_REAL) {
        residual[0] -= moved * creal(c) * creal(x);
        return;
    }
    const long double re = moved * creal(c), im = moved * cimag(c);
    residual[0] -= re * creal(x) - im * cimag(x);
    residual[1] -= re * cimag(x) + im * creal(x);
}

/* Turns a residual of the rows into a change of every slot, in `a->errors`. */
static cotree_status find_correction(answer *a, double *residual, solution_scale *size)
{
    if (!a->errors)
        TRY_NEW(a->errors, route_slots(a->route));
    TRY(linear_apply(a->solver, residual));
    answer_recover(a, residual, WITHOUT_SOURCES, a->errors);
    *size = largest_quantities(a->route->plan->graph, a->errors);
    return COTREE_OK;
}

static cotree_status correct_perturbed(answer *a, long double kept, solution_scale *error)
{
    const plan *p = a->route->plan;
    const int64_t doubles = (int64_t)p->order * a->point.matrix.field;
    perturbed_rows rows = {{subtract_term}, a, kept, memory_new(doubles, sizeof(long double))};
    double *residual = memory_new(doubles, sizeof *residual);
    cotree_status status = COTREE_NO_MEMORY;
    if (rows.residual && residual) {
        p->formulation->assemble(p, &rows.sink);
        for (int64_t k = 0; k < doubles; k++)
            residual[k] = (double)rows.residual[k];
        status = find_correction(a, residual, error);
    }
    free(rows.residual);
    free(residual);
    return status;
}

cotree_status estimate_error(answer *a, solution_scale *error)
{
    return correct_perturbed(a, 1, error);
}

cotree_status estimate_sensitivity(answer *a, solution_scale *error)
{
    double complex *before = a->errors;
    a->errors = NULL;
    const cotree_status status = correct_perturbed(a, 0, error);
    for (int64_t slot = 0; status == COTREE_OK && before && slot < route_slots(a->route); slot++)
        if (magnitude(before[slot]) > magnitude(a->errors[slot]))
            a->errors[slot] = before[slot];
    free(before);
    return status;
}

/* In extended precision, or the rounding of a large current that only passes through a node would
 * hide what the small ones there lack. The last bit is dithered: in a circuit that amplifies even
 * that, the corrections then stay as large as the error, and do not settle on a wrong value. */
static void sum_node_currents(const graph *g, const double complex *slots, uint64_t seed,
                              long double complex *leaving)
{
    for (int32_t node = 0; node < g->nodes; node++)
        leaving[node] = 0;
    for (int32_t b = 0; b < g->branches; b++) {
        const double complex current =
            g->branch[b].from != g->branch[b].to ? slots[slot_current(g, b)] : 0;
        leaving[g->branch[b].from] += current * (1 + LDBL_EPSILON * (random_below(&seed, 5) - 2));
        leaving[g->branch[b].to] -= current;
    }
}

static cotree_status refine(answer *a, long double complex *leaving, double *residual,
                            solution_scale *error)
{
    const plan *p = a->route->plan;
    const graph *g = p->graph;
    double last = INFINITY;
    for (int step = 0; step < MAX_REFINEMENTS; step++) {
        sum_node_currents(g, a->slots, (uint64_t)step, leaving);
        for (int32_t row = 0; row < p->rows; row++) {
            const int32_t index = p->row[row].index;
            field_set(residual, a->point.matrix.field, row,
                      p->row[row].kind == ROW_NODE ? -(double complex)leaving[index]
                                                   : -law_defect(g, a->omega, a->slots, index));
        }
        TRY(find_correction(a, residual, error));
        const double change = relative_error(*error, largest_quantities(g, a->slots));
        if (change < 16 * DBL_EPSILON || !(change < last / 2))
            break;
        last = change;
        for (int64_t slot = 0; slot < route_slots(a->route); slot++)
            a->slots[slot] += a->errors[slot];
    }
    return COTREE_OK;
}

cotree_status refine_on_branches(answer *a, solution_scale *error)
{
    const plan *p = a->route->plan;
    long double complex *leaving = memory_new(p->graph->nodes, sizeof *leaving);
    double *residual = memory_new((int64_t)p->rows * a->point.matrix.field, sizeof *residual);
    const cotree_status status =
        leaving && residual ? refine(a, leaving, residual, error) : COTREE_NO_MEMORY;
    free(leaving);
    free(residual);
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
