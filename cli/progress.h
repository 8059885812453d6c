/* A progress bar on standard error: only on a terminal, and only once a second has passed. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

/* A cotree_progress. `phase` is copied. */
void progress_report(void *context, const char *phase, double fraction);

/* Wipes the bar, until the next report. Call it before anything is printed. */
void progress_hide(void);

#endif
