/* A topology as text and as JSON. */
#ifndef CLI_RENDER_TOPOLOGY_H
#define CLI_RENDER_TOPOLOGY_H

#include <cotree.h>
#include <stdio.h>

enum {
    MATRIX_NAMES = COTREE_MATRIX_B + 1
};

typedef struct {
    const cotree_circuit *circuit;
    const cotree_topology *topology;
    const cotree_signed_matrix *matrices[MATRIX_NAMES]; /* NULL for those left out */
    bool everything;                                    /* else a large graph is only summarised */
} topology_view;

/* Whether the MDGC and the matrices fit on a screen as grids. */
bool topology_is_small(const cotree_topology *topology);

const char *matrix_letter(cotree_matrix_name name);

void print_topology(FILE *out, const topology_view *view);
void write_topology_json(FILE *out, const topology_view *view);

/* The MDGC with its columns in this order; NULL is the order of the cards. */
void print_coded_graph(FILE *out, const cotree_topology *topology, const int32_t *order);

/* The sorted MDGC, then each row swap and pivot. */
cotree_status print_pivoting(FILE *out, const cotree_topology *topology);

#endif
