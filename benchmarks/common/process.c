#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): glibc's switch for wait4()

#include "benchmarks/common/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "support/options.h"

extern char **environ;

process_cost run_process(const char *const *words, const char *output)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, output, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_addopen(&actions, 2, "/dev/null", O_WRONLY, 0);
    process_cost cost = {0, 0, -1};
    pid_t child;
    int status;
    struct rusage usage;
    const double start = clock_seconds();
    if (posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) == 0 &&
        wait4(child, &status, 0, &usage) == child && WIFEXITED(status))
        cost = (process_cost){clock_seconds() - start, (double)usage.ru_maxrss / 1024,
                              WEXITSTATUS(status)};
    posix_spawn_file_actions_destroy(&actions);
    return cost;
}

static int by_seconds(const void *left, const void *right)
{
    const double a = ((const process_cost *)left)->seconds;
    const double b = ((const process_cost *)right)->seconds;
    return (a > b) - (a < b);
}

process_cost median_cost(process_cost *costs, int count)
{
    qsort(costs, (size_t)count, sizeof *costs, by_seconds);
    return costs[count / 2];
}
