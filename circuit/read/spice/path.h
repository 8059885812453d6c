/* Finding a file that a netlist names, perhaps as it was named on another system. */
#ifndef CIRCUIT_READ_SPICE_PATH_H
#define CIRCUIT_READ_SPICE_PATH_H

#include "circuit/read/span.h"

enum {
    PATH_SIZE = 4096
};

/* Looks for the regular file `name`, with either kind of slash and in any letter case: beside the
 * file `including`, beside `main`, in the working folder, and last by its final part alone. */
bool path_find(span name, const char *including, const char *main, char path[PATH_SIZE]);

#endif
