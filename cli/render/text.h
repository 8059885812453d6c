/* Text for a person at a terminal: numbers with prefixes and units, and aligned columns. */
#ifndef CLI_RENDER_TEXT_H
#define CLI_RENDER_TEXT_H

#include <cotree.h>
#include <stdio.h>

enum {
    LINE_WIDTH = 96,
    SHOWN_DIGITS = 6
};

/* A short text by value, so that several can stand in one printf(): f(x).text */
typedef struct {
    char text[96];
} phrase;

phrase phrase_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* "4.7 kΩ", to at most `digits` significant digits. The unit is a short word. */
phrase quantity(double value, int digits, const char *unit);

/* "3+4j", "-0.5j" or "2", to `digits` digits. */
phrase complex_number(cotree_complex z, int digits);

/* "55,109" */
phrase grouped(int64_t count);

/* "1 node", "55,109 nodes" */
phrase counted(int64_t count, const char *one, const char *many);

/* "DC" or "1 kHz" */
phrase analysis_name(double frequency);

/* "file: title", or the file alone, on a line. */
void print_circuit_heading(FILE *out, const cotree_circuit *circuit);

/* Columns on a terminal, counting each code point as one. */
int text_width(const char *text);

/* Breaks `text` at spaces and ends the line. The cursor stands at `indent`, as later lines do. */
void print_wrapped(FILE *out, int indent, const char *text);

/* Cells are added in whole rows, and printed in aligned columns. */
typedef struct {
    const char *alignment; /* 'l' or 'r' for each column; the last holds for any further ones */
    int columns;
    char *cells; /* one after another, each with its terminator */
    int64_t count, used, capacity;
} text_table;

text_table text_table_new(int columns, const char *alignment);
void text_table_add(text_table *table, const char *cell);
void text_table_add_all(text_table *table, const char *const *cells, int count);

/* Prints the table, indented by two, and frees it. */
void text_table_print(text_table *table, FILE *out);

#endif
