#include "analysis/exact/terms.h"

#include "support/memory.h"

cotree_status terms_add(term_matrix *m, placed_term added)
{
    if (m->count == INT32_MAX)
        return FAIL(COTREE_TOO_LARGE, "too large: equations of over %d terms", INT32_MAX);
    TRY_RESERVE(m->items, m->capacity, (int64_t)m->count + 1);
    m->items[m->count++] = added;
    return COTREE_OK;
}

static void record(sink *self, int32_t target, int32_t source, term t)
{
    term_recorder *r = (term_recorder *)self;
    const int power = factor_power(r->graph, t.first) + factor_power(r->graph, t.second);
    if (r->status == COTREE_OK)
        r->status = terms_add(r->matrix, (placed_term){target, source, t, power});
}

term_recorder terms_recorder(term_matrix *m, const graph *g)
{
    return (term_recorder){{record}, g, m, COTREE_OK};
}

cotree_status terms_finish(term_matrix *m, int32_t order)
{
    m->order = order;
    TRY_NEW(m->start, (int64_t)order + 2);
    placed_term *sorted;
    TRY_NEW(sorted, m->count);
    for (int32_t k = 0; k < m->count; k++) {
        placed_term *t = &m->items[k];
        t->row = t->row == CONSTANT ? order : t->row;
        t->column = t->column == CONSTANT ? order : t->column;
        m->start[t->row]++;
    }
    for (int32_t i = 0; i <= order; i++)
        m->start[i + 1] += m->start[i];
    for (int32_t k = m->count; k-- > 0;)
        sorted[--m->start[m->items[k].row]] = m->items[k];
    free(m->items);
    m->items = sorted;
    m->capacity = m->count;
    return COTREE_OK;
}

cotree_status terms_of_plan(term_matrix *m, const plan *p)
{
    *m = (term_matrix){0};
    term_recorder recorder = terms_recorder(m, p->graph);
    p->formulation->assemble(p, &recorder.sink);
    TRY(recorder.status);
    return terms_finish(m, p->order);
}

void terms_free(term_matrix *m)
{
    free(m->items);
    free(m->start);
    *m = (term_matrix){0};
}
