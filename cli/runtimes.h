/* Settings of OpenBLAS and OpenMP that hold for the whole process, and so are the program's to
 * make and not the library's. */
#ifndef CLI_RUNTIMES_H
#define CLI_RUNTIMES_H

/* On a processor newer than itself, OpenBLAS falls back on kernels without AVX. This picks them by
 * the instructions instead, unless OPENBLAS_CORETYPE is set. Call it before any arithmetic. */
void runtimes_prepare(void);

#endif
