#include "render/matrix.h"

#include "messages.h"
#include "render/text.h"

enum {
    LARGEST_LATEX = 100, /* rows or columns; a box of TeX's is under six metres wide */
    LARGEST_CSV = 10000000
};

exit_code admit_dense(int64_t rows, int64_t columns, output_format format, bool everything)
{
    if (format == FORMAT_LATEX && (rows > LARGEST_LATEX || columns > LARGEST_LATEX))
        return complain(EXIT_LIMIT,
                        "the matrix is %s × %s, and LaTeX takes up to %d each way; "
                        "--format mtx takes any size",
                        grouped(rows).text, grouped(columns).text, LARGEST_LATEX);
    if (format == FORMAT_CSV && rows * columns > LARGEST_CSV && !everything)
        return complain(EXIT_LIMIT,
                        "as CSV the matrix has %s cells; --format mtx leaves out the "
                        "zeros, and --all writes them",
                        grouped(rows * columns).text);
    return EXIT_DONE;
}

void write_matrix_csv(FILE *out, const labelled_matrix *m)
{
    fputs(m->is_system ? "row" : m->name, out);
    for (int32_t j = 0; j < m->columns; j++) {
        fputc(',', out);
        print_escaped(out, AS_CSV, m->column_names[j]);
    }
    fputs(m->is_system ? ",rhs\n" : "\n", out);
    for (int32_t i = 0; i < m->rows; i++) {
        print_escaped(out, AS_CSV, m->row_names[i]);
        for (int32_t j = 0; j < m->columns + m->is_system; j++) {
            fputc(',', out);
            m->print_entry(out, AS_CSV, m->source, i, j);
        }
        fputc('\n', out);
    }
}

void mtx_names(FILE *out, const char *label, const char *const *names, int32_t count)
{
    for (int32_t k = 0; k < count; k++)
        write_comment(out, phrase_of("%s %d", label, k + 1).text, names[k]);
}
