#include "solvers/threads.h"

#include <cblas.h>
#include <pthread.h>

/* Below this the dense blocks are too small to share: on a 1000 × 1000 grid, at 200, a second
 * thread saved no time and doubled the processor time. */
#define PARALLEL_INTENSITY 300

void threads_set_blas(const cotree_options *options, double intensity)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int at_start; /* all cores, unless OPENBLAS_NUM_THREADS says otherwise */
    pthread_mutex_lock(&lock);
    const int current = openblas_get_num_threads();
    if (at_start == 0)
        at_start = current;
    int wanted = options->threads ? options->threads : at_start;
    if (wanted > openblas_get_num_procs())
        wanted = openblas_get_num_procs();
    if (!(intensity >= PARALLEL_INTENSITY))
        wanted = 1;
    if (wanted != current)
        openblas_set_num_threads(wanted);
    pthread_mutex_unlock(&lock);
}

/* Weak: they exist only if CHOLMOD was built with OpenMP and so brings its runtime. */
extern int omp_get_max_active_levels(void) __attribute__((weak));
extern void omp_set_max_active_levels(int levels) __attribute__((weak));

int threads_set_openmp_levels(int levels)
{
    if (!omp_get_max_active_levels || !omp_set_max_active_levels)
        return 0;
    const int before = omp_get_max_active_levels();
    omp_set_max_active_levels(levels);
    return before;
}
