#include "figures/documents.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "messages.h"

bool holds_json(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && !strchr(dot, '/'))
        return strcasecmp(dot, ".json") == 0 || strcasecmp(dot, ".jsonl") == 0;
    struct stat file;
    const bool is_regular = stat(path, &file) == 0 && S_ISREG(file.st_mode);
    FILE *in = strcmp(path, "-") == 0 ? stdin : is_regular ? fopen(path, "rb") : NULL;
    if (!in)
        return false;
    const int first = ungetc(getc(in), in);
    if (in != stdin)
        fclose(in);
    return first == '{' || first == '[';
}

exit_code read_document(const char *path, const char *key, const char *writer, json_t **document)
{
    *document = NULL;
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!in)
        return complain(EXIT_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    json_error_t error;
    *document = json_loadf(in, JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
    char more;
    const bool several = *document && fscanf(in, " %c", &more) == 1;
    if (in != stdin)
        fclose(in);
    if (!*document)
        return complain(EXIT_BAD_INPUT, "%s:%d: this is not JSON: %s", path, error.line,
                        error.text);
    if (!json_object_get(*document, key))
        return complain(EXIT_BAD_INPUT, "%s is not the JSON of %s, which this figure needs", path,
                        writer);
    return several ? complain(EXIT_BAD_INPUT, "%s holds more than one result", path) : EXIT_DONE;
}

double number_of(const json_t *value)
{
    return json_is_number(value) ? json_number_value(value) : NAN;
}

cotree_complex complex_of(const json_t *value)
{
    return (cotree_complex){number_of(json_array_get(value, 0)),
                            number_of(json_array_get(value, 1))};
}

const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

cotree_complex *complexes_of(const json_t *array)
{
    cotree_complex *values = allocate((int64_t)json_array_size(array), sizeof *values);
    for (size_t k = 0; k < json_array_size(array); k++)
        values[k] = complex_of(json_array_get(array, k));
    return values;
}
