/* A comparison of one circuit at one frequency: its record, its verdict and its page of text. */
#ifndef CLI_RENDER_COMPARISON_H
#define CLI_RENDER_COMPARISON_H

#include "command.h"
#include "render/json.h"
#include "render/text.h"

typedef struct {
    const char *path;
    const cotree_circuit *circuit;       /* NULL if it could not be read */
    const cotree_comparison *comparison; /* NULL unless the status is OK */
    cotree_status status;
    const char *reason;
    double frequency;          /* NaN if unknown */
    const char *const *labels; /* "NAME=VALUE", ending in NULL */
    const char *options;       /* as on the command line */
    int32_t threads, repeat;
    bool with_history;
} comparison_run;

/* One whole document. */
void json_put_comparison(json_stream *j, const comparison_run *run);

/* EXIT_NOT_TRUSTED for a disagreement, a broken law or a failed solver. Where nothing was solved,
 * EXIT_LIMIT if something was too large, else EXIT_BAD_INPUT. */
exit_code comparison_exit_code(const cotree_comparison *comparison);

/* What the cross-validation found, in sentences on one or more lines. The caller frees it. */
char *comparison_verdict(const cotree_comparison *comparison);

/* "mna", or "hybrid (short tree, klu)" where other trials have the same formulation. */
phrase trial_name(const cotree_comparison *comparison, int32_t index);

/* Above and below the table of one circuit. If the table had only the solutions, the second also
 * says why the others have none. */
void print_comparison_head(FILE *out, const comparison_run *run);
void print_comparison_foot(FILE *out, const cotree_comparison *comparison, bool with_reasons);

#endif
