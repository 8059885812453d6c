#include "analysis/exact/elimination.h"

#include <cs.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include "support/memory.h"
#include "support/random.h"

/* 2^62 + 169 is 1 modulo 4, so that -1 has a square root. */
#define PRIME UWORD(4611686018427388073)

typedef struct {
    elimination *steps;
    const term_matrix *matrix;
    nmod_t field;
    ulong *residue;            /* by term */
    ulong *work, *finished;    /* the row in hand by column, and the values of `later` */
    int32_t *step_of_column;   /* 1 + the step that pivots on it, or 0 */
    int32_t *met_at;           /* by column: 1 + the last step whose row had it */
    uint64_t *pending;         /* a bit for each earlier step that is still to be subtracted */
    int32_t *open, open_count; /* the columns of the row in hand that have no pivot yet */
    int64_t finished_capacity;
} search;

static ulong rational_residue(const fmpq *x, nmod_t field)
{
    const ulong above = fmpz_fdiv_ui(fmpq_numref(x), field.n);
    const ulong below = fmpz_fdiv_ui(fmpq_denref(x), field.n);
    return below > 1 ? nmod_div(above, below, field) : above;
}

static ulong arbitrary_residue(uint64_t seed)
{
    return 1 + random_next(&seed) % (PRIME - 1);
}

static void find_residues(search *s, const exact_values *v, const int32_t *symbol_at)
{
    const ulong j = n_sqrtmod(PRIME - 1, PRIME), point = arbitrary_residue(UINT64_MAX);
    const ulong powers[] = {nmod_inv(point, s->field), 1, point};
    gaussian value = GAUSSIAN_ZERO;
    for (int32_t k = 0; k < s->matrix->count; k++) {
        const placed_term *t = &s->matrix->items[k];
        const int32_t place = factor_place(v->graph, t->term.first);
        const bool symbolic = symbol_at && t->term.first && symbol_at[place];
        values_term(&value, v, symbolic ? term_sign(t->term.sign) : t->term);
        ulong residue =
            nmod_add(rational_residue(&value.re, s->field),
                     nmod_mul(j, rational_residue(&value.im, s->field), s->field), s->field);
        if (symbolic)
            residue = nmod_mul(residue, arbitrary_residue((uint64_t)place), s->field);
        s->residue[k] = nmod_mul(residue, powers[t->power + 1], s->field);
    }
    gaussian_clear(&value);
}

/* Approximate minimum degree on A + Aᵗ, with the border last. */
static cotree_status order_rows(const term_matrix *m, int32_t *row)
{
    row[m->order] = m->order;
    if (m->order == 0)
        return COTREE_OK;
    int *pattern, count = 0;
    TRY_NEW(pattern, (int64_t)m->order + 1 + m->count);
    int *index = pattern + m->order + 1;
    for (int32_t i = 0; i < m->order; i++) {
        for (int32_t k = m->start[i]; k < m->start[i + 1]; k++)
            if (m->items[k].column < m->order)
                index[count++] = m->items[k].column;
        pattern[i + 1] = count;
    }
    int *order = cs_di_amd(1, &(cs_di){count, m->order, m->order, pattern, index, NULL, -1});
    free(pattern);
    if (!order)
        return FAIL(COTREE_NO_MEMORY, "out of memory");
    for (int32_t k = 0; k < m->order; k++)
        row[k] = order[k];
    cs_di_free(order);
    return COTREE_OK;
}

static void add_to_row(search *s, int32_t step, int32_t column, ulong value)
{
    if (s->met_at[column] == step + 1) {
        s->work[column] = nmod_add(s->work[column], value, s->field);
        return;
    }
    s->met_at[column] = step + 1;
    s->work[column] = value;
    const int32_t earlier = s->step_of_column[column] - 1;
    if (earlier >= 0)
        s->pending[earlier / 64] |= UINT64_C(1) << earlier % 64;
    else
        s->open[s->open_count++] = column;
}

static cotree_status reduce_row(search *s, int32_t step)
{
    elimination *e = s->steps;
    const term_matrix *m = s->matrix;
    s->open_count = 0;
    for (int32_t k = m->start[e->row[step]]; k < m->start[e->row[step] + 1]; k++)
        add_to_row(s, step, m->items[k].column, s->residue[k]);
    int64_t count = e->earlier_start[step];
    TRY_RESERVE(e->earlier, e->earlier_capacity, count + step);
    for (int32_t word = 0; word <= step / 64; word++)
        while (s->pending[word]) {
            const int32_t earlier = 64 * word + __builtin_ctzll(s->pending[word]);
            s->pending[word] &= s->pending[word] - 1;
            e->earlier[count++] = earlier;
            const ulong times = nmod_neg(s->work[e->pivot[earlier]], s->field);
            for (int64_t k = e->later_start[earlier]; k < e->later_start[earlier + 1]; k++)
                add_to_row(s, step, e->later[k], nmod_mul(times, s->finished[k], s->field));
            e->operations += (double)(e->later_start[earlier + 1] - e->later_start[earlier]);
        }
    e->earlier_start[step + 1] = count;
    return COTREE_OK;
}

/* The diagonal keeps the fill low. If another row took it, that row's diagonal is the next best. */
static int32_t choose_pivot(const search *s, int32_t step)
{
    const elimination *e = s->steps;
    int32_t wanted = e->row[step], chosen = NONE;
    while (s->step_of_column[wanted])
        wanted = e->row[s->step_of_column[wanted] - 1];
    for (int32_t k = 0; k < s->open_count; k++) {
        const int32_t column = s->open[k];
        if (column < e->order && s->work[column] != 0 && (chosen == NONE || column == wanted))
            chosen = column;
    }
    return chosen;
}

static cotree_status finish_row(search *s, int32_t step)
{
    elimination *e = s->steps;
    const int32_t pivot = e->pivot[step] = choose_pivot(s, step);
    if (pivot == NONE)
        return FAIL(COTREE_SINGULAR, "the circuit has no unique solution at any frequency");
    s->step_of_column[pivot] = step + 1;
    int64_t count = e->later_start[step];
    TRY_RESERVE(e->later, e->later_capacity, count + s->open_count);
    TRY_RESERVE(s->finished, s->finished_capacity, count + s->open_count);
    const ulong inverse = nmod_inv(s->work[pivot], s->field);
    for (int32_t k = 0; k < s->open_count; k++)
        if (s->open[k] != pivot) {
            e->later[count] = s->open[k];
            s->finished[count++] = nmod_mul(s->work[s->open[k]], inverse, s->field);
        }
    e->later_start[step + 1] = count;
    e->operations += s->open_count;
    return COTREE_OK;
}

static cotree_status allocate(search *s)
{
    elimination *e = s->steps;
    const int64_t size = (int64_t)e->order + 1;
    TRY_NEW(e->row, size);
    TRY_NEW(e->pivot, size);
    TRY_NEW(e->earlier_start, size + 1);
    TRY_NEW(e->later_start, size + 1);
    TRY_NEW(s->residue, s->matrix->count);
    TRY_NEW(s->work, size);
    TRY_NEW(s->step_of_column, size);
    TRY_NEW(s->met_at, size);
    TRY_NEW(s->pending, size / 64 + 1);
    TRY_NEW(s->open, size);
    return COTREE_OK;
}

static cotree_status run(search *s, const exact_values *v, const int32_t *symbol_at, double most)
{
    elimination *e = s->steps;
    TRY(allocate(s));
    TRY(order_rows(s->matrix, e->row));
    find_residues(s, v, symbol_at);
    for (int32_t step = 0; step < e->order; step++) {
        TRY(reduce_row(s, step));
        TRY(finish_row(s, step));
        if (e->operations > most)
            return FAIL(COTREE_TOO_LARGE,
                        "too large for exact arithmetic: eliminating %d unknowns takes over %.0e "
                        "operations",
                        e->order, most);
    }
    e->pivot[e->order] = e->order;
    e->later_start[e->order + 1] = e->later_start[e->order];
    return reduce_row(s, e->order);
}

cotree_status elimination_find(elimination *e, const term_matrix *m, const exact_values *v,
                               const int32_t *symbol_at, double most_operations)
{
    *e = (elimination){.order = m->order};
    search s = {.steps = e, .matrix = m};
    nmod_init(&s.field, PRIME);
    const cotree_status status = run(&s, v, symbol_at, most_operations);
    free(s.residue);
    free(s.work);
    free(s.finished);
    free(s.step_of_column);
    free(s.met_at);
    free(s.pending);
    free(s.open);
    return status;
}

void elimination_free(elimination *e)
{
    free(e->row);
    free(e->pivot);
    free(e->earlier_start);
    free(e->later_start);
    free(e->earlier);
    free(e->later);
    *e = (elimination){0};
}
