/* What all LaTeX output shares. It is a fragment to \input, or with --standalone a document whose
 * pages are cut to the size of its sheets. */
#ifndef CLI_RENDER_LATEX_H
#define CLI_RENDER_LATEX_H

#include "command.h"

extern const option standalone_option;

typedef struct {
    FILE *out;
    bool standalone;
    int sheets; /* so far */
} latex_file;

/* `packages` is a comma list, or NULL if none is needed. */
latex_file latex_open(FILE *out, bool standalone, const char *packages);
void latex_close(const latex_file *file);

/* A sheet is a table or a matrix: a paragraph of the fragment, or a page of the document. */
void latex_open_sheet(latex_file *file);
void latex_close_sheet(const latex_file *file);

/* "% label: text" on one line of under 1024 bytes, whatever `text` holds. Matrix Market has the
 * same comments. */
void write_comment(FILE *out, const char *label, const char *text);

#endif
