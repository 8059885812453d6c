/* The JSON that other commands wrote, read back for drawing. */
#ifndef CLI_FIGURES_DOCUMENTS_H
#define CLI_FIGURES_DOCUMENTS_H

#include <jansson.h>

#include "command.h"

/* By the extension, .json or .jsonl; or, for standard input and a file without an extension, by the
 * first byte. Nothing is used up. */
bool holds_json(const char *path);

/* Reads the one object in a file. It must have the member `key`, which marks the output of the
 * command `writer`. The caller releases `*document` whatever the result. */
exit_code read_document(const char *path, const char *key, const char *writer, json_t **document);

/* Each is lenient: NaN, or "", stands for a value that is missing or of another type. */
double number_of(const json_t *value);
cotree_complex complex_of(const json_t *value);
const char *text_at(const json_t *object, const char *key);

/* The members of an array, which the caller frees. */
cotree_complex *complexes_of(const json_t *array);

#endif
