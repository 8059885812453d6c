/* Sparse A = L·Lᴴ by CHOLMOD, which reads the upper triangle of the caller's own arrays. */
#include <cholmod.h>
#include <pthread.h>

#include "solvers/field.h"
#include "solvers/method.h"
#include "solvers/threads.h"
#include "support/memory.h"

typedef struct {
    cholmod_common common;
    cholmod_factor *factor;
    cholmod_dense *x, *y, *e; /* the solution and two workspaces, kept between solves */
    double entries;
} cholesky_state;

static int xtype_of(const sparse_matrix *a)
{
    return a->field == FIELD_REAL ? CHOLMOD_REAL : CHOLMOD_COMPLEX;
}

static cholmod_sparse view_of(const sparse_matrix *a)
{
    return (cholmod_sparse){.nrow = (size_t)a->rows,
                            .ncol = (size_t)a->columns,
                            .nzmax = (size_t)sparse_entries(a),
                            .p = a->start,
                            .i = a->row,
                            .x = a->values,
                            .stype = 1,
                            .itype = CHOLMOD_INT,
                            .xtype = xtype_of(a),
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

static cotree_status outcome(const cholesky_state *cholesky)
{
    switch (cholesky->common.status) {
    case CHOLMOD_OK:
        return COTREE_OK;
    case CHOLMOD_NOT_POSDEF:
        return FAIL(COTREE_NOT_APPLICABLE,
                    "cholesky needs a positive definite matrix, and a pivot is not positive");
    case CHOLMOD_OUT_OF_MEMORY:
        return FAIL(COTREE_NO_MEMORY, "out of memory in CHOLMOD");
    case CHOLMOD_TOO_LARGE:
        return FAIL(COTREE_TOO_LARGE, "too large: the factor overflows CHOLMOD's 32-bit indices");
    default:
        return FAIL(COTREE_FAILED, "CHOLMOD failed with status %d", cholesky->common.status);
    }
}

static void *allocate_on_huge_pages(size_t bytes)
{
    void *items = malloc(bytes);
    if (items)
        memory_ask_for_huge_pages(items, bytes);
    return items;
}

/* Faulting in a large factor page by page takes a fifth of the time to compute it. The hook is
 * SuiteSparse's, for the whole process, so one that the host program has set stays. */
static void hook_allocation(void)
{
#if SUITESPARSE_MAIN_VERSION < 6
    if (SuiteSparse_config.malloc_func == malloc)
        SuiteSparse_config.malloc_func = allocate_on_huge_pages;
#endif
}

static cotree_status analyse(void *state, const solver_problem *problem, solver_forecast *forecast)
{
    cholesky_state *cholesky = state;
    cholmod_common *common = &cholesky->common;
    cholmod_sparse a = view_of(problem->matrix);
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, hook_allocation);
    cholmod_start(common);
    common->print = 0;
    common->final_ll = true; /* L·D·Lᴴ would take an indefinite matrix, without pivoting */
    common->grow2 = 0;       /* no room for updates */
    common->quick_return_if_not_posdef = true;
    const cholmod_factor *l = cholesky->factor = cholmod_analyze(&a, common);
    if (!l)
        return outcome(cholesky);
    cholesky->entries = common->lnz;
    const double value_bytes = (double)field_bytes(problem->matrix->field, 1);
    const double indexed = (double)a.nzmax / 2 + (l->is_super ? 0 : common->lnz);
    forecast->bytes = indexed * (value_bytes + sizeof(int)) +
                      (l->is_super ? (double)(l->xsize + l->maxcsize) * value_bytes : 0);
    forecast->intensity = common->fl / 2 / common->lnz;
    return COTREE_OK;
}

static cotree_status factor(void *state, const solver_problem *problem)
{
    cholesky_state *cholesky = state;
    cholmod_sparse a = view_of(problem->matrix);
    const int levels = threads_set_openmp_levels(0);
    cholmod_factorize(&a, cholesky->factor, &cholesky->common);
    threads_set_openmp_levels(levels);
    return outcome(cholesky);
}

static cotree_status solve(void *state, const solver_problem *problem, solver_system system,
                           double *x)
{
    (void)system; /* Aᴴ = A */
    cholesky_state *cholesky = state;
    const sparse_matrix *a = problem->matrix;
    const size_t n = (size_t)a->rows;
    cholmod_dense b = {.nrow = n,
                       .ncol = 1,
                       .nzmax = n,
                       .d = n,
                       .x = x,
                       .xtype = xtype_of(a),
                       .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_solve2(CHOLMOD_A, cholesky->factor, &b, NULL, &cholesky->x, NULL, &cholesky->y,
                        &cholesky->e, &cholesky->common))
        return outcome(cholesky);
    memcpy(x, cholesky->x->x, field_bytes(a->field, a->rows));
    return COTREE_OK;
}

/* L and Lᴴ both count, to compare with LU. */
static void statistics(const void *state, linear_statistics *result)
{
    const cholesky_state *cholesky = state;
    result->factor_nonzeros = 2 * (int64_t)cholesky->entries - (int64_t)cholesky->factor->n;
}

static void release(void *state)
{
    cholesky_state *cholesky = state;
    cholmod_free_dense(&cholesky->x, &cholesky->common);
    cholmod_free_dense(&cholesky->y, &cholesky->common);
    cholmod_free_dense(&cholesky->e, &cholesky->common);
    cholmod_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_finish(&cholesky->common);
}

const solver_method solver_cholesky = {
    .about = {"cholesky", "sparse Cholesky, for positive definite matrices (CHOLMOD)"},
    .takes = MATRIX_DEFINITE,
    .state_size = sizeof(cholesky_state),
    .analyse = analyse,
    .factor = factor,
    .solve = solve,
    .statistics = statistics,
    .release = release,
};
