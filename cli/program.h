/* Optional helper programs, such as Graphviz and gnuplot, started without a shell. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "command.h"

typedef struct {
    char *bytes; /* with a 0 after the last; the caller frees them */
    size_t length;
} program_output;

/* Whether an executable of this name is on the PATH. */
bool program_is_installed(const char *name);

/* Runs `words` (the program's name, its arguments, NULL), feeds it the string `input` and collects
 * its standard output. Its standard error is shown only if it fails. A missing program is
 * EXIT_BAD_INPUT, with a message that names the Debian `package`; one that fails is EXIT_LIMIT.
 * After either, `output` holds nothing. */
exit_code program_run(const char *const *words, const char *package, const char *input,
                      program_output *output);

#endif
