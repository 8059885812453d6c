/* From the bytes of a file to plain UTF-8, for every reader. */
#ifndef CIRCUIT_READ_TEXT_H
#define CIRCUIT_READ_TEXT_H

#include "circuit/read/span.h"
#include "support/status.h"

/* Owns `bytes`, which the caller frees even after a failure. One spare byte follows `length`. */
typedef struct {
    char *bytes;
    size_t length;
    int32_t garbled_line; /* the first, comments apart, that looks like another code page; or 0 */
} text_buffer;

static inline span text_span(text_buffer text)
{
    return (span){text.bytes, text.length};
}

/* The bytes of a file, or of standard input for "-". */
cotree_status text_load(const char *path, text_buffer *text);

/* Folds the bytes into `hash`. The result is the same on every machine, and never 0. */
uint64_t text_hash(uint64_t hash, text_buffer text);

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Lines then end in \n, or in \r\n, and typographic
 * spaces, dashes and quotes are their ASCII likes. BAD_INPUT, naming `name`, if it is no text. */
cotree_status text_decode(text_buffer *text, const char *name);

#endif
