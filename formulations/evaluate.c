/* A system, a term and a recovery at s = jω. */
#include <string.h>

#include "formulations/system.h"
#include "support/memory.h"

cotree_status system_point_new(const linear_system *system, system_point *point)
{
    const bool has_s =
        system->matrix[0] || system->matrix[2] || system->right[0] || system->right[2];
    *point = (system_point){.matrix = {system->order, system->order, system->start, system->row,
                                       system->matrix[1], system->field},
                            .right = system->right[1]};
    if (!has_s)
        return COTREE_OK;
    point->is_copy = true;
    point->matrix.field = FIELD_COMPLEX;
    point->matrix.values = memory_new(sparse_entries(&point->matrix), sizeof(double complex));
    point->right = memory_new(system->order, sizeof(double complex));
    if (point->matrix.values && point->right)
        return COTREE_OK;
    system_point_free(point);
    return COTREE_NO_MEMORY;
}

void system_point_free(system_point *point)
{
    if (point->is_copy) {
        free(point->matrix.values);
        free(point->right);
    }
    *point = (system_point){0};
}

static double complex times_j(double complex z)
{
    return __builtin_complex(-cimag(z), creal(z));
}

/* K/s + G + s·C = G + j·(ω·C - K/ω) */
static void combine(double *const parts[POWERS], number_field field, int64_t count, double omega,
                    double *values)
{
    for (int64_t k = 0; k < count; k++) {
        const double complex reactive = (parts[2] ? omega * field_get(parts[2], field, k) : 0) -
                                        (parts[0] ? field_get(parts[0], field, k) / omega : 0);
        field_set(values, FIELD_COMPLEX, k, field_get(parts[1], field, k) + times_j(reactive));
    }
}

void system_point_set(const linear_system *system, double omega, system_point *point)
{
    if (!point->is_copy)
        return;
    combine(system->matrix, system->field, sparse_entries(&point->matrix), omega,
            point->matrix.values);
    combine(system->right, system->field, system->order, omega, point->right);
}

static double complex factor_value(const graph *g, factor f, double omega)
{
    const double complex c = factor_coefficient(g, f);
    const int power = g->regime == REGIME_DC ? 0 : factor_power(g, f);
    return power == 0 ? c : times_j(power > 0 ? omega * c : -c / omega);
}

double complex term_value(const graph *g, term t, double omega)
{
    if (!t.first)
        return t.sign;
    const double complex first = t.sign * factor_value(g, t.first, omega);
    return t.second ? first * factor_value(g, t.second, omega) : first;
}

typedef struct {
    sink sink;
    const graph *graph;
    double omega;
    recovery_mode mode;
    double complex *slots;
} recovery;

static void run_step(sink *self, int32_t target, int32_t source, term t)
{
    const recovery *r = (const recovery *)self;
    if (source == CONSTANT)
        r->slots[target] += r->mode == WITH_SOURCES ? term_value(r->graph, t, r->omega) : 0;
    else if (t.first)
        r->slots[target] += term_value(r->graph, t, r->omega) * r->slots[source];
    else
        r->slots[target] += t.sign * r->slots[source];
}

void plan_recover(const plan *p, double omega, recovery_mode mode, double complex *slots)
{
    memset(slots, 0, (size_t)slot_unknown(p->graph, 0) * sizeof *slots);
    recovery r = {{run_step}, p->graph, omega, mode, slots};
    p->formulation->recover(p, &r.sink);
}
