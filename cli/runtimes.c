#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): glibc's switch for RTLD_NEXT

#include "runtimes.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* Weak: only some builds of OpenBLAS choose their kernels at run time, and of CHOLMOD use OpenMP.
 */
extern char *openblas_get_corename(void) __attribute__((weak));
extern void gotoblas_dynamic_init(void) __attribute__((weak));
extern void gotoblas_dynamic_quit(void) __attribute__((weak));
extern int omp_get_max_active_levels(void) __attribute__((weak));

static const char *best_kernels(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
        return "SkylakeX";
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return "Haswell";
#endif
    return NULL;
}

void runtimes_prepare(void)
{
    static const char variable[] = "OPENBLAS_CORETYPE";
    const char *kernels = best_kernels();
    if (!kernels || getenv(variable) || !openblas_get_corename || !gotoblas_dynamic_init ||
        !gotoblas_dynamic_quit || strcmp(openblas_get_corename(), "Prescott") != 0 ||
        setenv(variable, kernels, 0) != 0)
        return;
    gotoblas_dynamic_quit();
    gotoblas_dynamic_init();
}

typedef void parallel_region(void (*body)(void *), void *data, unsigned threads, unsigned flags);
__attribute__((visibility("default"))) parallel_region GOMP_parallel;

/* Stands in front of libgomp's. CHOLMOD opens a region for each dense block, a million on a large
 * grid, and libgomp pays an allocation and a system call for each even where parallelism is off. */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags)
{
    if (!omp_get_max_active_levels || omp_get_max_active_levels() == 0) {
        body(data);
        return;
    }
    const void *found = dlsym(RTLD_NEXT, "GOMP_parallel");
    parallel_region *of_libgomp;
    memcpy(&of_libgomp, &found, sizeof of_libgomp);
    of_libgomp(body, data, threads, flags);
}
