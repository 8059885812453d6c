/* Timing whole processes. */
#ifndef BENCHMARKS_PROCESS_H
#define BENCHMARKS_PROCESS_H

#include <stdbool.h>

typedef struct {
    double seconds;   /* on the wall clock */
    double mebibytes; /* peak resident memory */
    int code;         /* the exit code, or -1 if it did not start or was killed */
} process_cost;

/* Runs `words` (ending in NULL; found on the PATH) with standard output to the file `output`. */
process_cost run_process(const char *const *words, const char *output);

/* Sorts `costs` by time, and returns the middle one. */
process_cost median_cost(process_cost *costs, int count);

#endif
