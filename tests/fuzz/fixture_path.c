/* Stands in for the search for included files, so that fuzzing reads one fixture and no other. */
#include <stdio.h>

#include "circuit/read/spice/path.h"

#ifndef FIXTURE
#define FIXTURE "included.lib"
#endif

bool path_find(span name, const char *including, const char *main, char path[PATH_SIZE])
{
    (void)including;
    (void)main;
    snprintf(path, PATH_SIZE, "%s", FIXTURE);
    return span_is(name, "included.lib");
}
