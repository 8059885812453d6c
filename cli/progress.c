/* A thread draws the bar, so that it moves during one long call into a solver too. */
#include "progress.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    BAR_WIDTH = 24,
    TICKS_A_SECOND = 10
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool wanted, drawn;
    char phase[40];
    double fraction;
} bar;

/* Where the fraction is unknown, a short block sweeps along. */
static void draw(int tick)
{
    char cells[BAR_WIDTH + 1] = "";
    for (int k = 0; k < BAR_WIDTH; k++) {
        const bool filled = bar.fraction < 0 ? (k + BAR_WIDTH - tick % BAR_WIDTH) % BAR_WIDTH < 4
                                             : k < bar.fraction * BAR_WIDTH;
        cells[k] = filled ? '#' : '.';
    }
    char percent[16] = "";
    if (bar.fraction >= 0)
        snprintf(percent, sizeof percent, " %3.0f%%", 100 * bar.fraction);
    fprintf(stderr, "\r[%s]%s %d s  %s\033[K", cells, percent, tick / TICKS_A_SECOND, bar.phase);
    bar.drawn = true;
}

static void *tick_forever(void *unused)
{
    const struct timespec pause = {0, 1000000000 / TICKS_A_SECOND};
    for (int tick = 1; tick > 0 && nanosleep(&pause, NULL) == 0; tick++) {
        pthread_mutex_lock(&lock);
        if (bar.wanted && tick >= TICKS_A_SECOND)
            draw(tick);
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

static void start_ticking(void)
{
    pthread_t thread;
    if (isatty(STDERR_FILENO) && pthread_create(&thread, NULL, tick_forever, NULL) == 0)
        pthread_detach(thread);
}

void progress_report(void *context, const char *phase, double fraction)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)context;
    pthread_once(&once, start_ticking);
    pthread_mutex_lock(&lock);
    bar.wanted = true;
    bar.fraction = fraction;
    snprintf(bar.phase, sizeof bar.phase, "%s", phase);
    pthread_mutex_unlock(&lock);
}

void progress_hide(void)
{
    pthread_mutex_lock(&lock);
    if (bar.drawn)
        fputs("\r\033[K", stderr);
    bar.wanted = bar.drawn = false;
    pthread_mutex_unlock(&lock);
}
