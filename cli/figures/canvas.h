/* A gnuplot script under construction. Places and lengths are in pixels of 1/96 inch from the top
 * left corner, and look alike in SVG and PDF. */
#ifndef CLI_FIGURES_CANVAS_H
#define CLI_FIGURES_CANVAS_H

#include "render/buffer.h"

enum {
    CANVAS_LINE = 16,        /* from one line of text to the next */
    CANVAS_USUAL_WIDTH = 605 /* 160 mm, the text width of an A4 page */
};

/* Where a figure goes, and what the user asks of its look. */
typedef struct {
    FILE *out;
    output_format format; /* FORMAT_SVG or FORMAT_PDF */
    const char *title;    /* or NULL */
    double width;         /* 0 for the usual one */
} figure_target;

double figure_width(const figure_target *target);

typedef struct {
    FILE *script;
    text_buffer buffer;
    const figure_target *target;
    double width, height;
    double top; /* where the body starts, below the title */
} canvas;

typedef struct {
    double left, top, width, height;
} frame;

/* Makes room for a body of `height` between the title and the small print of `note`, which may be
 * NULL. `c` must not move until it is closed. */
void canvas_open(canvas *c, const figure_target *target, double height, const char *note);

/* Writes a user's `text` at a place, as it is: gnuplot neither runs nor formats any of it.
 * `options` are further words of `set label`, such as "center". */
void canvas_label(canvas *c, double x, double y, const char *text, const char *options);

/* Writes "screen X,Y" into the script. */
void canvas_put_place(canvas *c, double x, double y);

/* The next plot fills `f` with its axes. */
void canvas_set_frame(canvas *c, frame f);

/* Runs gnuplot, writes the figure to the target and frees the script. */
exit_code canvas_close(canvas *c);

#endif
