/* A matrix with named rows and columns, as LaTeX, CSV and Matrix Market. */
#ifndef CLI_RENDER_MATRIX_H
#define CLI_RENDER_MATRIX_H

#include "render/escape.h"
#include "render/latex.h"

typedef struct {
    const char *name; /* a letter or a word of ours; NULL for a system */
    int32_t rows, columns;
    const char *const *row_names, *const *column_names;
    const char *const *row_blocks, *const *column_blocks; /* by row and column, or NULL */
    bool is_system; /* its names are as "i(R1)", and column `columns` is its right side */
    const void *source;
    /* Prints an entry, unescaped for AS_PLAIN, as a field for AS_CSV, or for AS_LATEX_MATH. */
    void (*print_entry)(FILE *out, markup language, const void *source, int32_t i, int32_t j);
} labelled_matrix;

/* EXIT_LIMIT, saying what to do, if the matrix is too large to write out with all its zeros. */
exit_code admit_dense(int64_t rows, int64_t columns, output_format format, bool everything);

/* In brackets, with a rule between blocks. It needs no package. */
void write_matrix_latex(latex_file *file, const labelled_matrix *m);

void write_matrix_csv(FILE *out, const labelled_matrix *m);

/* The comment "% row 1: name" for each of `count` names, for Matrix Market. */
void mtx_names(FILE *out, const char *label, const char *const *names, int32_t count);

#endif
