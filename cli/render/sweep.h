/* A frequency response as text, CSV, JSON and a SPICE rawfile. */
#ifndef CLI_RENDER_SWEEP_H
#define CLI_RENDER_SWEEP_H

#include <cotree.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const cotree_circuit *circuit;
    const cotree_sweep_facts *sweep;
    bool rectangular; /* real and imaginary parts, else magnitude, dB and phase */
    bool everything;  /* else many probes give way to a summary */
} sweep_view;

static inline cotree_complex sweep_value(const cotree_sweep_facts *sweep, int32_t probe,
                                         int32_t point)
{
    return sweep->values[(int64_t)probe * sweep->frequency_count + point];
}

static inline bool point_has_values(const cotree_sweep_facts *sweep, int32_t point)
{
    return !isnan(sweep_value(sweep, 0, point).re);
}

/* Why a point's status is not OK. */
const char *point_failure(const cotree_sweep_facts *sweep, int32_t point);

void print_sweep(FILE *out, const sweep_view *view);
void write_sweep_csv(FILE *out, const sweep_view *view);
void write_sweep_json(FILE *out, const sweep_view *view);

/* ASCII, as ngspice's `load` reads it. The format has no gaps, so a failed point is left out. */
void write_sweep_raw(FILE *out, const sweep_view *view);

#endif
