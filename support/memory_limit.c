#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/memory.h"

#define MEBIBYTE (1024.0 * 1024.0)

/* The number that follows `label` at the start of a line of a system file, or infinity. */
static double read_figure(const char *path, const char *label)
{
    FILE *file = fopen(path, "r");
    double figure = INFINITY;
    char line[256];
    while (file && isinf(figure) && fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0)
            continue;
        char *end;
        const unsigned long long count = strtoull(line + strlen(label), &end, 10);
        if (end != line + strlen(label))
            figure = (double)count;
    }
    if (file)
        fclose(file);
    return figure;
}

/* The least of what the machine, the control group and the address-space limit allow. */
static double memory_available(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    bytes = fmin(bytes, 1024 * read_figure("/proc/meminfo", "MemAvailable:"));
    bytes = fmin(bytes, read_figure("/sys/fs/cgroup/memory.max", ""));
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)space.rlim_cur);
    return bytes;
}

cotree_status memory_admit(double bytes, uint64_t limit, const char *what)
{
    if (limit == 0 && bytes < 16 * MEBIBYTE) /* not worth asking the system */
        return COTREE_OK;
    const double allowed = limit ? (double)limit : memory_available();
    if (bytes <= allowed)
        return COTREE_OK;
    return FAIL(COTREE_TOO_LARGE, "too large: %s needs about %.*f MiB, and %.*f MiB are %s", what,
                bytes < 10 * MEBIBYTE ? 3 : 0, bytes / MEBIBYTE, allowed < 10 * MEBIBYTE ? 3 : 0,
                allowed / MEBIBYTE, limit ? "allowed" : "available");
}
