/* The threads of the numerical libraries. */
#ifndef SOLVERS_THREADS_H
#define SOLVERS_THREADS_H

#include "support/status.h"

/* Sets OpenBLAS's thread count for a job of `intensity` multiply-adds an entry. The count belongs
 * to the process, so solvers that run side by side should each ask for one thread. */
void threads_set_blas(const cotree_options *options, double intensity);

/* Sets how deeply this thread's OpenMP regions may nest, and returns what it was. CHOLMOD starts
 * four OpenMP threads whatever the cores, and they spin against OpenBLAS's; 0 levels stop that. */
int threads_set_openmp_levels(int levels);

#endif
