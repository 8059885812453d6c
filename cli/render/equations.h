/* A system of equations as text and as JSON. */
#ifndef CLI_RENDER_EQUATIONS_H
#define CLI_RENDER_EQUATIONS_H

#include <cotree.h>
#include <stdio.h>

typedef struct {
    const cotree_circuit *circuit;
    const cotree_equations_facts *system;
    bool everything; /* else a large system is only summarised */
} equations_view;

void print_equations(FILE *out, const equations_view *view);
void write_equations_json(FILE *out, const equations_view *view);

#endif
