/* Poles, zeros and natural frequencies, with their damping and Q. */
#ifndef CLI_RENDER_ROOTS_H
#define CLI_RENDER_ROOTS_H

#include "render/json.h"
#include "render/text.h"

/* A table with a row for each real root and each pair. Unless `everything`, a long one keeps its
 * two ends and the roots that do not decay; returns whether it was cut so. */
bool print_roots(FILE *out, const cotree_root *roots, int32_t count, bool everything);

/* Under `key` each root as often as its multiplicity, and under `distinct_key` a record for each.
 */
void json_put_roots(json_stream *j, const char *key, const char *distinct_key,
                    const cotree_root *roots, int32_t count);

#endif
