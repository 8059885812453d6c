/* Whole-process medians of the exact analyses, as a Markdown table.
 *
 *     benchmark_exact [RUNS]
 *
 * A job that takes over five seconds is run once. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "benchmarks/common/process.h"

#define COTREE BINARY_DIR "/cotree"
#define NETLIST "circuit.cir"
#define TRANSFER "transfer", NETLIST, "--probe", "v(out)"
#define ALL_SYMBOLS "transfer", NETLIST, "--probe", "v(1)", "--symbol", "all"
#define MNA_DIGITS "compare", NETLIST, "--formulation", "mna", "--digits"

enum {
    MOST_RUNS = 99,
    LONG_SECONDS = 5
};

typedef struct {
    const char *title;
    const char *family, *size; /* NULL and a count of elements for a plain ladder */
    const char *words[8];
    int code; /* the exit code that it should have */
} job;

static const job jobs[] = {
    {"`compare`, 10 elements, without digits",
     NULL,
     "9",
     {"compare", NETLIST, "--digits", "never"},
     0},
    {"`compare`, 10 elements, with digits", NULL, "9", {"compare", NETLIST}, 0},
    {"`compare`, 32×32 grid, mna, without digits", "grid", "32", {MNA_DIGITS, "never"}, 0},
    {"`compare`, 32×32 grid, mna, with digits", "grid", "32", {MNA_DIGITS, "always"}, 0},
    {"`compare`, random network of 400 nodes, mna, with digits",
     "random",
     "400",
     {MNA_DIGITS, "always"},
     0},
    {"`solve --exact`, 20×20 grid", "grid", "20", {"solve", NETLIST, "--exact"}, 0},
    {"`transfer`, RLC ladder of 50 sections", "rlc-ladder", "50", {TRANSFER}, 0},
    {"`transfer`, the same with two symbols",
     "rlc-ladder",
     "50",
     {TRANSFER, "--symbol", "R1,C2"},
     0},
    {"`transfer`, RLC ladder of 14 elements, all symbols", NULL, "14", {ALL_SYMBOLS}, 0},
    {"`transfer`, of 24 elements, all symbols", NULL, "24", {ALL_SYMBOLS}, 0},
    {"`transfer`, of 40 elements, all symbols: refused", NULL, "40", {ALL_SYMBOLS}, 4},
    {"`modes`, RLC ladder of 50 sections, certified", "rlc-ladder", "50", {"modes", NETLIST}, 0},
    {"`modes`, RLC ladder of 2,001 unknowns, QZ", "rlc-ladder", "666", {"modes", NETLIST}, 0}};

/* Series and shunt elements take turns, and so do R, L and C. Nodes count down to the output, 1. */
static bool write_ladder(long elements)
{
    FILE *file = fopen(NETLIST, "w");
    if (!file)
        return false;
    const long input = (elements + 1) / 2 + 1;
    fprintf(file, "ladder\nV1 %ld 0 AC 1\n.ac dec 1 1 10\n", input);
    for (long k = 0; k < elements; k++)
        fprintf(file, "%c%ld %ld %ld %ld\n", "RLC"[k % 3], k, input - (k + 1) / 2,
                k % 2 ? 0 : input - k / 2 - 1, k + 1);
    return fclose(file) == 0;
}

static bool write_circuit(const job *j)
{
    if (!j->family)
        return write_ladder(strtol(j->size, NULL, 10));
    const char *const program = COTREE;
    const char *const words[] = {program, "generate", j->family, "--size",
                                 j->size, "--spread", "2",       NULL};
    return run_process(words, NETLIST).code == 0;
}

static bool measure(const job *j, int runs)
{
    const char *words[10] = {COTREE};
    for (int k = 0; j->words[k]; k++)
        words[k + 1] = j->words[k];
    process_cost costs[MOST_RUNS];
    int done = 0;
    bool sound = write_circuit(j);
    while (sound && done < runs && (done == 0 || costs[0].seconds < LONG_SECONDS)) {
        costs[done] = run_process(words, "output");
        sound = costs[done++].code == j->code;
    }
    if (!sound) {
        printf("| %s | failed | |\n", j->title);
        return false;
    }
    const process_cost cost = median_cost(costs, done);
    printf("| %s | %.3f | %.0f |\n", j->title, cost.seconds, cost.mebibytes);
    fflush(stdout);
    return true;
}

int main(int count, char **words)
{
    const long runs = count > 1 ? strtol(words[1], NULL, 10) : 5;
    char folder[] = "/tmp/cotree-exact-XXXXXX";
    if (runs < 1 || runs > MOST_RUNS || !mkdtemp(folder) || chdir(folder) != 0) {
        fprintf(stderr, "usage: benchmark_exact [RUNS], with 1 to %d runs and a writable /tmp\n",
                MOST_RUNS);
        return 2;
    }
    bool sound = true;
    puts("| job | seconds | MiB |\n| --- | ---: | ---: |");
    for (size_t k = 0; k < sizeof jobs / sizeof jobs[0]; k++)
        sound = measure(&jobs[k], (int)runs) && sound;
    remove(NETLIST);
    remove("output");
    remove(folder);
    return !sound;
}
