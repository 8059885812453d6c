/* The threads of the numerical libraries. */
#ifndef SOLVERS_THREADS_H
#define SOLVERS_THREADS_H

#include "support/status.h"

/* Sets OpenBLAS's thread count for a job of about `operations` multiply-adds. The count belongs to
 * the process, so solvers that run side by side should each ask for one thread. */
void threads_set_blas(const cotree_options *options, double operations);

#endif
