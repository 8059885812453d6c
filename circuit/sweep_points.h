/* The frequencies of an .ac card, as ngspice spaces them. */
#ifndef CIRCUIT_SWEEP_POINTS_H
#define CIRCUIT_SWEEP_POINTS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    BY_DECADES, /* stretched to end on `last` */
    BY_OCTAVES, /* stops at or before `last` */
    LINEAR
} sweep_scale;

typedef struct {
    sweep_scale scale;
    double points; /* a decade, an octave, or in all */
    double first, last;
} sweep_points;

/* One less than the number of frequencies; it may be too large for any integer. */
double sweep_points_steps(const sweep_points *s);

double sweep_points_at(const sweep_points *s, double steps, int32_t index);

/* Finds a card that gives exactly these frequencies, if there is one. */
bool sweep_points_recognise(const double *hertz, int32_t count, sweep_points *s);

#endif
