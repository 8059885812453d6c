/* A topology in each format. */
#ifndef CLI_RENDER_TOPOLOGY_H
#define CLI_RENDER_TOPOLOGY_H

#include "command.h"
#include "render/text.h"

enum {
    MATRIX_NAMES = COTREE_MATRIX_B + 1
};

typedef struct {
    const cotree_circuit *circuit;
    const cotree_topology *topology;
    const cotree_signed_matrix *matrices[MATRIX_NAMES]; /* NULL for those left out */
    bool everything;                                    /* else a large graph is only summarised */
    bool with_mdgc;                /* JSON always has it, and so has the text of a small graph */
    const char *spanning_trees;    /* their number, or NULL if it is out of reach */
    const cotree_freedom *freedom; /* likewise */
} topology_view;

/* Whether the MDGC and the matrices fit on a screen as grids. */
bool topology_is_small(const cotree_topology *topology);

const char *matrix_letter(cotree_matrix_name name);
int signed_entry(const cotree_signed_matrix *m, int32_t i, int32_t j);

void print_topology(FILE *out, const topology_view *view);
void write_topology_json(FILE *out, const topology_view *view);

/* The chosen matrices one after another; Matrix Market takes one. */
exit_code write_topology_matrices(FILE *out, const topology_view *view, output_format format,
                                  bool standalone);

/* The rows of the MDGC: the number, the code and the two nodes, then one for each partner. */
int coded_graph_rows(const cotree_topology *topology);
const char *coded_row_name(int row);

/* The entry of branch `b`. A number is written to `room`; a node's name is the topology's. */
const char *coded_entry(const cotree_topology *topology, int row, int32_t b, phrase *room);

/* The MDGC with its columns in this order; NULL is the order of the cards. */
void print_coded_graph(FILE *out, const cotree_topology *topology, const int32_t *order);

/* The sorted MDGC, then each row swap and pivot. */
cotree_status print_pivoting(FILE *out, const cotree_topology *topology);

#endif
