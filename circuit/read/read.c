/* Flat SPICE netlists. */
#include <math.h>
#include <stdio.h>

#include "circuit/circuit.h"
#include "circuit/read/literal.h"
#include "support/memory.h"

typedef struct {
    cotree_circuit *c;
    location at;
    span w[32];
    int n;
} card;

static cotree_status number(const card *k, int i, double *value)
{
    literal l = {.value = INFINITY};
    if (i >= k->n || (!span_is(k->w[i], "inf") && !literal_read(k->w[i], &l)))
        return FAIL_AT(COTREE_BAD_INPUT, k->c, k->at, "%.*s needs a number", SHOW(k->w[0]));
    *value = l.value;
    return COTREE_OK;
}

static cotree_status node(const card *k, int i, int32_t *index)
{
    if (i >= k->n)
        return FAIL_AT(COTREE_BAD_INPUT, k->c, k->at, "%.*s lacks a node", SHOW(k->w[0]));
    return circuit_node(k->c, k->w[i].text, k->w[i].length, index);
}

static cotree_status named(const card *k, int i, int32_t *index)
{
    *index = i < k->n ? names_find(&k->c->element_names, k->w[i].text, k->w[i].length) : NONE;
    if (*index == NONE)
        return FAIL_AT(COTREE_BAD_INPUT, k->c, k->at, "%.*s names no element", SHOW(k->w[0]));
    return COTREE_OK;
}

static cotree_status take(const card *k, int pass)
{
    static const char letters[] = "r?lcvieghf";
    const char letter = lower(k->w[0].text[0]);
    double v = 0;
    if (letter == '.') {
        k->c->facts.has_operating_point |= span_is(k->w[0], ".op");
        if (!span_is(k->w[0], ".ac"))
            return COTREE_OK;
        TRY(number(k, 3, &v));
        return circuit_set_frequencies(k->c, &v, 1);
    }
    if (pass == 1) {
        int32_t self;
        coupling added = {.at = k->at};
        if (letter == 'f' || letter == 'h') {
            TRY(named(k, 0, &self));
            return named(k, 3, &k->c->elements[self].control);
        }
        if (letter != 'k')
            return COTREE_OK;
        TRY(named(k, 1, &added.first));
        TRY(named(k, 2, &added.second));
        TRY(number(k, 3, &added.k));
        return circuit_couple(k->c, k->w[0].text, k->w[0].length, &added);
    }
    if (letter == 'k')
        return COTREE_OK;
    if (!strchr(letters, letter))
        return FAIL_AT(COTREE_BAD_INPUT, k->c, k->at, "%.*s is not supported", SHOW(k->w[0]));
    element e = {.kind = (cotree_kind)(strchr(letters, letter) - letters),
                 .at = k->at,
                 .control = NONE,
                 .control_to = NONE};
    TRY(node(k, 1, &e.from));
    TRY(node(k, 2, &e.to));
    if (letter == 'e' || letter == 'g') {
        TRY(node(k, 3, &e.control));
        TRY(node(k, 4, &e.control_to));
    }
    if (letter == 'v' || letter == 'i') {
        for (int i = 3; i < k->n; i++) {
            if (span_is(k->w[i], "ac")) {
                TRY(number(k, ++i, &e.ac_magnitude));
                i += number(k, i + 1, &e.ac_degrees) == COTREE_OK;
            } else if (!span_is(k->w[i], "dc"))
                TRY(number(k, i, &v));
        }
    } else
        TRY(number(k, e.control != NONE ? 5 : kind_senses_current(e.kind) ? 4 : 3, &v));
    e.value = v;
    return circuit_add(k->c, k->w[0].text, k->w[0].length, &e);
}

static cotree_status read_pass(cotree_circuit *c, span rest, int pass)
{
    card k = {.c = c};
    for (int32_t line = 1; rest.length; line++) {
        span s = span_trim(span_take_line(&rest));
        if (line == 1 && (!s.length || s.text[0] != '*'))
            TRY(circuit_set_title(c, s.text, s.length));
        if (line == 1 || !s.length || s.text[0] == '*')
            continue;
        if (s.text[0] == '+')
            s = span_trim(span_after(s, 1));
        else {
            if (k.n)
                TRY(take(&k, pass));
            k.n = 0;
            k.at.line = line;
        }
        while (s.length && s.text[0] != ';' && k.n < 32) {
            size_t n = 0;
            while (n < s.length && !is_blank(s.text[n]))
                n++;
            k.w[k.n++] = (span){s.text, n};
            s = span_trim(span_after(s, n));
        }
    }
    return k.n ? take(&k, pass) : COTREE_OK;
}

static cotree_status read_all(cotree_circuit *c, span text, const char *name)
{
    int32_t file;
    TRY(circuit_set_source(c, name));
    TRY(names_intern(&c->files, name, strlen(name), &file));
    TRY(read_pass(c, text, 0));
    return read_pass(c, text, 1);
}

cotree_status cotree_circuit_parse(const char *bytes, size_t length, const char *name,
                                   const cotree_read_options *options, cotree_circuit **circuit)
{
    (void)options;
    TRY(cotree_circuit_new("", circuit));
    const cotree_status status = read_all(*circuit, (span){bytes, length}, name ? name : "");
    if (status != COTREE_OK) {
        cotree_circuit_free(*circuit);
        *circuit = NULL;
    }
    return status;
}

cotree_status cotree_circuit_read(const char *path, const cotree_read_options *options,
                                  cotree_circuit **circuit)
{
    FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
    *circuit = NULL;
    if (!file)
        return FAIL(COTREE_BAD_INPUT, "%s: cannot be opened", path);
    char *bytes = NULL;
    int64_t length = 0, capacity = 0;
    bool room = true;
    while (!feof(file) && !ferror(file) &&
           (room = memory_reserve(&bytes, &capacity, length + 65536, 1)))
        length += (int64_t)fread(bytes + length, 1, 65536, file);
    if (file != stdin)
        fclose(file);
    const cotree_status status =
        room ? cotree_circuit_parse(bytes, (size_t)length, path, options, circuit)
             : COTREE_NO_MEMORY;
    free(bytes);
    return status;
}
