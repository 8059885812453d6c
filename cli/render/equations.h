/* A system of equations in numbers or in symbols, in each format. */
#ifndef CLI_RENDER_EQUATIONS_H
#define CLI_RENDER_EQUATIONS_H

#include "render/matrix.h"

typedef struct {
    const cotree_circuit *circuit;
    const cotree_equations_facts *system;
    bool everything;                   /* else a large system is only summarised */
    const cotree_equation_term *terms; /* NULL for numbers */
    int64_t term_count;
} equations_view;

static inline bool is_zero(cotree_complex z)
{
    return z.re == 0 && z.im == 0;
}

/* Entries that cancel to zero are not counted. */
int32_t count_nonzeros(const cotree_equations_facts *system);

void print_equations(FILE *out, const equations_view *view);
void write_equations_json(FILE *out, const equations_view *view);

void write_equations_latex(FILE *out, const equations_view *view, bool standalone);
void write_equations_csv(FILE *out, const equations_view *view);

/* Matrix Market: the matrix by coordinates, and the right side as an array of the same field. */
void write_equations_mtx(FILE *out, const equations_view *view);
void write_right_side_mtx(FILE *out, const equations_view *view);

/* Entry (i, j), where column `order` is the right side. For AS_PLAIN, AS_CSV and AS_LATEX_MATH. */
void print_equations_entry(FILE *out, markup language, const equations_view *view, int32_t i,
                           int32_t j);

/* One past the last term of the entry whose first term is `first`. */
int64_t end_of_entry(const equations_view *view, int64_t first);

/* The sum of `count` terms, as "1/R1 + sC2". For AS_PLAIN and AS_LATEX_MATH. */
void print_terms(FILE *out, markup language, const cotree_equation_term *terms, int64_t count);

/* The same as plain text, which the caller frees. */
char *terms_text(const cotree_equation_term *terms, int64_t count);

#endif
