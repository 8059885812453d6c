/* Part of <cotree.h>: one formulation's system of equations. */
#ifndef COTREE_EQUATIONS_H
#define COTREE_EQUATIONS_H

typedef struct cotree_equations cotree_equations;

/* By default "mna", and the textbook's tree. A singular circuit has equations too. */
cotree_status cotree_equations_new(const cotree_circuit *circuit, const cotree_options *options,
                                   cotree_equations **equations);
void cotree_equations_free(cotree_equations *equations);

typedef struct {
    const char *formulation;
    const char *tree; /* NULL if the formulation uses none */
    const char *note; /* where the system goes beyond the textbook's form, or NULL */
    double frequency;
    int32_t order;
    /* Column j holds values[k] in row[k], for k from start[j] to start[j + 1] - 1. */
    const int32_t *start, *row;
    const cotree_complex *values, *right_side;
    const char *const *unknowns, *const *rows;             /* "i(R1)", "loop(R2)" */
    const char *const *unknown_blocks, *const *row_blocks; /* "I_pc", "loops" */
} cotree_equations_facts;

const cotree_equations_facts *cotree_equations_describe(const cotree_equations *equations);

typedef struct {
    const char *name, *version;
} cotree_library;

/* What a timing depends on. */
typedef struct {
    const char *cpu;
    int32_t cores;
    int32_t library_count;
    const cotree_library *libraries;
} cotree_platform;

const cotree_platform *cotree_platform_describe(void);

#endif
