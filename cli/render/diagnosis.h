/* A diagnosis, for a person and for a program. */
#ifndef CLI_RENDER_DIAGNOSIS_H
#define CLI_RENDER_DIAGNOSIS_H

#include "render/json.h"

enum {
    FINDINGS_SHOWN = 5 /* of each kind, in text; a good `most_listed` for it */
};

/* The heading, the verdict and the findings. Unless `everything`, long lists are summarised. */
void print_diagnosis(FILE *out, const cotree_circuit *circuit, const cotree_diagnosis *diagnosis,
                     bool everything);

/* A line "file:line: warning: ...". */
void print_finding_briefly(FILE *out, const cotree_circuit *circuit, const cotree_finding *f);

/* That for each finding listed, and a line for those that are not. */
void print_findings_briefly(FILE *out, const cotree_circuit *circuit,
                            const cotree_diagnosis *diagnosis);

/* "No unique solution at DC: 2 E-loops, 1 J-cutset", for a caption or a table. The caller frees it.
 */
char *diagnosis_summary(const cotree_circuit *circuit, const cotree_diagnosis *diagnosis);

/* The members of the check document, into an open object. */
void json_put_diagnosis(json_stream *j, const cotree_circuit *circuit,
                        const cotree_diagnosis *diagnosis);

/* The whole document; on one line, if `open_depth` is 0. */
void write_diagnosis_json(FILE *out, int open_depth, const cotree_circuit *circuit,
                          const cotree_diagnosis *diagnosis);

/* "error", "warning" or "note"; and "contradictory", "redundant" or NULL. */
const char *severity_name(cotree_severity severity);
const char *consistency_name(cotree_consistency consistency);

#endif
