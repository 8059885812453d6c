/* One HTML page on a circuit. A part that cannot be had gives way to its reason, and the rest of
 * the page stands. */
#ifndef CLI_REPORT_REPORT_H
#define CLI_REPORT_REPORT_H

#include "report/html.h"

/* A result, or else why there is none. */
typedef struct {
    cotree_status status;
    char *reason; /* NULL if OK */
} outcome;

/* Takes the reason from the library's last error. */
outcome outcome_of(cotree_status status);

/* Writes the reason, if there is one, and returns whether there was none. */
bool put_outcome(FILE *out, const outcome *o);

typedef struct {
    const invocation *call;
    const cotree_circuit *circuit;
    cotree_options options; /* for every part: one tree, and no list of methods */
    cotree_topology *topology;
    cotree_diagnosis *diagnosis;
    cotree_comparison *comparison; /* of sizes alone where there is nothing to solve */
    cotree_solution *solution;
    cotree_sweep *sweep;
    outcome diagnosed, compared, solved, swept;
    bool compares_few;    /* the circuit is large, so only the quick formulations were compared */
    int32_t points_asked; /* the sweep has fewer if the circuit is large */
} report;

/* Does all the computing. Free the report whatever the result. */
exit_code report_gather(report *r);
void report_free(report *r);

void write_report(FILE *out, const report *r);

/* The sections, without their headings. */
void put_graph(FILE *out, const report *r);
void put_diagnosis(FILE *out, const report *r);
void put_matrices(FILE *out, const report *r);
void put_systems(FILE *out, const report *r);
void put_comparison(FILE *out, const report *r);
void put_solution(FILE *out, const report *r);
void put_response(FILE *out, const report *r);

extern const char report_style[];

#endif
