/* The MDGC and the matrices of a topology as LaTeX, CSV and Matrix Market. */
#include <stdlib.h>

#include "messages.h"
#include "render/matrix.h"
#include "render/topology.h"

static void write_origin(FILE *out, const topology_view *view)
{
    const cotree_topology_facts *facts = cotree_topology_describe(view->topology);
    write_comment(out, "circuit", cotree_circuit_describe(view->circuit)->source);
    write_comment(out, "tree", facts->rule);
    write_comment(out, "L and C", facts->at_dc ? "short and open, as at DC" : "as they are");
}

static void write_mtx(FILE *out, const topology_view *view, cotree_matrix_name name)
{
    const cotree_signed_matrix *m = view->matrices[name];
    fputs("%%MatrixMarket matrix coordinate integer general\n", out);
    write_comment(out, "matrix", matrix_letter(name));
    write_origin(out, view);
    mtx_names(out, "row", m->row_names, m->rows);
    mtx_names(out, "column", m->column_names, m->columns);
    fprintf(out, "%d %d %d\n", m->rows, m->columns, m->start[m->columns]);
    for (int32_t j = 0; j < m->columns; j++)
        for (int32_t k = m->start[j]; k < m->start[j + 1]; k++)
            fprintf(out, "%d %d %d\n", m->row[k] + 1, j + 1, m->sign[k]);
}

static void print_sign(FILE *out, markup language, const void *matrix, int32_t i, int32_t j)
{
    const int sign = signed_entry(matrix, i, j);
    fprintf(out, sign >= 0 && language == AS_LATEX_MATH ? "\\phantom{-}%d" : "%d", sign);
}

static void print_coded(FILE *out, markup language, const void *topology, int32_t i, int32_t j)
{
    phrase room;
    print_escaped(out, language, coded_entry(topology, i, j, &room));
}

/* In CSV an empty line parts two matrices. */
static void write_dense(latex_file *file, output_format format, const labelled_matrix *m)
{
    if (format == FORMAT_LATEX) {
        write_matrix_latex(file, m);
        return;
    }
    fputs(file->sheets++ ? "\n" : "", file->out);
    write_matrix_csv(file->out, m);
}

static void write_mdgc(latex_file *file, output_format format, const cotree_topology *topology)
{
    const int32_t rows = coded_graph_rows(topology);
    const int32_t columns = cotree_topology_describe(topology)->branches;
    const char **names = allocate((int64_t)rows + columns, sizeof *names);
    for (int32_t k = 0; k < rows + columns; k++)
        names[k] = k < rows ? coded_row_name(k) : cotree_topology_branch(topology, k - rows).name;
    write_dense(file, format,
                &(labelled_matrix){"MDGC", rows, columns, names, names + rows, .source = topology,
                                   .print_entry = print_coded});
    free(names);
}

static void write_signs(latex_file *file, output_format format, const topology_view *view,
                        cotree_matrix_name name)
{
    const cotree_signed_matrix *m = view->matrices[name];
    const int32_t tree_size = cotree_topology_describe(view->topology)->tree_size;
    const char **blocks = allocate(m->columns, sizeof *blocks);
    for (int32_t j = 0; j < m->columns; j++)
        blocks[j] = name != COTREE_MATRIX_D && j < tree_size ? "tree" : "cotree";
    write_dense(file, format,
                &(labelled_matrix){matrix_letter(name), m->rows, m->columns, m->row_names,
                                   m->column_names, .column_blocks = blocks, .source = m,
                                   .print_entry = print_sign});
    free(blocks);
}

exit_code write_topology_matrices(FILE *out, const topology_view *view, output_format format,
                                  bool standalone)
{
    if (view->with_mdgc)
        PROCEED(admit_dense(coded_graph_rows(view->topology),
                            cotree_topology_describe(view->topology)->branches, format,
                            view->everything));
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++)
        if (view->matrices[name])
            PROCEED(admit_dense(view->matrices[name]->rows, view->matrices[name]->columns, format,
                                view->everything));
    latex_file file = latex_open(out, standalone && format == FORMAT_LATEX, NULL);
    if (format == FORMAT_LATEX)
        write_origin(out, view);
    if (view->with_mdgc)
        write_mdgc(&file, format, view->topology);
    for (cotree_matrix_name name = COTREE_MATRIX_A; name <= COTREE_MATRIX_B; name++)
        if (view->matrices[name] && format == FORMAT_MTX)
            write_mtx(out, view, name);
        else if (view->matrices[name])
            write_signs(&file, format, view, name);
    latex_close(&file);
    return EXIT_DONE;
}
