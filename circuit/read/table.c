/* The branch table: a header, then one standard branch a row. */
#include <math.h>
#include <stdio.h>

#include "circuit/parts.h"
#include "circuit/read/cells.h"
#include "circuit/read/readers.h"

typedef enum {
    NAME,
    FROM,
    TO,
    R,
    E,
    G,
    J,
    GAIN,
    CONTROL_FROM,
    CONTROL_TO,
    FIELD_COUNT,
    IGNORED = FIELD_COUNT,
    UNNAMED,
    UNKNOWN
} field;

enum {
    MOST_COLUMNS = 256,
    HEADING_SIZE = 16,
    NAME_SIZE = 256
};

static const char *const headings[FIELD_COUNT] = {
    "name", "from", "to", "r", "e", "g", "j", "gain", "control_from", "control_to"};

typedef struct {
    report *r;
    cell_reader cells;
    field fields[MOST_COLUMNS];
    int columns;
    bool has_decimal_point, has_decimal_comma; /* as some number in the table proves */
    int32_t branches;
} table;

typedef struct {
    span cell[FIELD_COUNT];
    span stray; /* a filled cell under no heading */
    location at;
} row;

static field field_of(span heading)
{
    char plain[HEADING_SIZE];
    if (heading.length == 0)
        return UNNAMED;
    if (heading.length > HEADING_SIZE)
        return UNKNOWN;
    for (size_t k = 0; k < heading.length; k++)
        plain[k] = (char)(heading.text[k] == ' ' || heading.text[k] == '-' ? '_' : heading.text[k]);
    for (field f = NAME; f < FIELD_COUNT; f++)
        if (span_is((span){plain, heading.length}, headings[f]))
            return f;
    return span_among(heading, "note notes comment comments remark remarks description") ? IGNORED
                                                                                         : UNKNOWN;
}

/* The delimiter that makes `line` a header, or 0. */
static char header_delimiter(span line)
{
    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        cell_reader cells = {.rest = line, .delimiter = *delimiter};
        int count[UNKNOWN + 1] = {0};
        while (!cells.row_ended)
            count[field_of(cell_take(&cells))]++;
        /* A title in words may well hold "from" and "to". */
        if (count[FROM] > 0 && count[TO] > 0 && (*delimiter != ' ' || count[UNKNOWN] == 0))
            return *delimiter;
    }
    return 0;
}

static cotree_status find_header(table *t, span text)
{
    for (int32_t line = 1; text.length > 0 && line < INT32_MAX; line++) {
        const span rest = text, content = span_take_line(&text);
        const bool is_comment = span_starts(span_trim(content), "#");
        t->cells = (cell_reader){rest, line, header_delimiter(content), false, false};
        if (t->cells.delimiter && !is_comment)
            return COTREE_OK;
        span title = span_trim(content);
        while (title.length > 0 && strchr(",;\t\"", title.text[title.length - 1]))
            title.length--;
        while (title.length > 0 && strchr("#\" ", title.text[0]))
            title = span_after(title, 1);
        if (!*t->r->circuit->facts.title && !span_starts(title, "sep="))
            TRY(circuit_set_title(t->r->circuit, title.text, title.length));
    }
    return REFUSE(t->r, ((location){0, 1}),
                  "no header: a branch table needs a row that names the columns from and to");
}

static cotree_status read_header(table *t)
{
    const location at = {0, t->cells.line};
    bool seen[UNKNOWN + 1] = {false};
    do {
        const span heading = cell_take(&t->cells);
        const field f = field_of(heading);
        if (f == UNKNOWN) {
            suggestion hint = suggestion_for(heading);
            suggestion_offer_all(&hint, "name from to gain control_from control_to");
            return REFUSE(t->r, at, "unknown column '%.*s'%s", SHOW(heading),
                          *hint.text ? hint.text
                                     : "; the columns are from, to, name, R, e, G, j, gain, "
                                       "control_from, control_to and note");
        }
        if (f < FIELD_COUNT && seen[f])
            return REFUSE(t->r, at, "the column %.*s appears twice", SHOW(heading));
        seen[f] = true;
        if (t->columns < MOST_COLUMNS)
            t->fields[t->columns++] = f;
        else if (f != UNNAMED)
            return REFUSE(t->r, at, "the header has more than %d columns", MOST_COLUMNS);
    } while (!t->cells.row_ended);
    return COTREE_OK;
}

/* False for a row that holds no branch: an empty one, a comment, or the header again. */
static bool take_row(const table *t, cell_reader *cells, row *taken)
{
    *taken = (row){.at = {0, cells->line}};
    cell_reader ahead = *cells;
    const span first = cell_take(&ahead);
    if (span_is(first, "#") || span_starts(first, "# ") || span_starts(first, "```") ||
        (span_starts(first, "#") && ahead.row_ended)) {
        span_take_line(&cells->rest);
        cells->line += cells->line < INT32_MAX;
        return false;
    }
    bool is_filled = false;
    int column = 0;
    do {
        const span cell = cell_take(cells);
        const field f = column < t->columns ? t->fields[column++] : UNNAMED;
        if (f < FIELD_COUNT)
            taken->cell[f] = cell;
        else if (f == UNNAMED && cell.length > 0)
            taken->stray = cell;
        is_filled = is_filled || (f != IGNORED && cell.length > 0);
    } while (!cells->row_ended);
    return is_filled && !(span_is(taken->cell[FROM], "from") && span_is(taken->cell[TO], "to"));
}

static cotree_status survey(table *t)
{
    row next;
    for (cell_reader cells = t->cells; cells.rest.length > 0;) {
        const bool is_branch = take_row(t, &cells, &next);
        if (cells.quote_is_open)
            return REFUSE(t->r, next.at, "a quote opens in this row and never closes");
        for (field f = R; is_branch && f <= GAIN; f++) {
            const char mark = cell_decimal_mark(next.cell[f]);
            t->has_decimal_point |= mark == '.';
            t->has_decimal_comma |= mark == ',';
        }
    }
    return COTREE_OK;
}

/* The decimal mark of a cell, or 0 if the table leaves it open whether 1,234 is 1234. */
static char mark_of(const table *t, span cell)
{
    const char doubtful = cell_doubtful_mark(cell), proven = cell_decimal_mark(cell);
    const bool has_semicolons = t->cells.delimiter == ';';
    if (doubtful == ',')
        return !t->has_decimal_point && (t->has_decimal_comma || has_semicolons) ? ',' : 0;
    if (doubtful == '.')
        return !t->has_decimal_comma && (t->has_decimal_point || !has_semicolons) ? '.' : 0;
    return (char)(proven ? proven : '.');
}

/* The number in a cell times `sign`, for the element that is added next. */
static cotree_status read_number(const table *t, const row *w, field f, int sign, double *value)
{
    const span cell = w->cell[f];
    *value = cell.length == 0 ? 0 : INFINITY;
    if (cell.length == 0 || ((f == R || f == G) && span_among(cell, "inf infinity ∞")))
        return COTREE_OK;
    const char mark = mark_of(t, cell);
    if (!mark)
        return REFUSE(t->r, w->at,
                      "%.*s is ambiguous: its mark may set off decimals or thousands; add a "
                      "fourth decimal or leave the mark out",
                      SHOW(cell));
    char digits[LITERAL_DIGITS], decimal[LITERAL_DECIMAL_SIZE + 1] = "-";
    const span plain = {digits,
                        cell.length < sizeof digits ? cell_plain_number(cell, mark, digits) : 0};
    literal number;
    if (!literal_read(plain, &number))
        return REFUSE(t->r, w->at, "'%.*s' in the column %s is not a number", SHOW(cell),
                      f == R   ? "R"
                      : f == G ? "G"
                               : headings[f]);
    TRY(report_number(t->r, w->at, cell, &number, f == R ? RESISTANCE : ANY_QUANTITY));
    *value = number.value == 0 ? 0 : sign * number.value;
    if (!number.is_long)
        return COTREE_OK;
    literal_decimal(span_after(plain, plain.text[0] == '-'), decimal + 1);
    cotree_circuit *circuit = t->r->circuit;
    const char *kept = decimal + (*value > 0);
    if (f == E || f == J)
        TRY(circuit_keep_decimal(circuit, NUMBER_AC_MAGNITUDE, circuit->facts.elements, kept));
    return circuit_keep_decimal(circuit, NUMBER_VALUE, circuit->facts.elements, kept);
}

/* A spreadsheet may show node 3 as 03, 3.00 or 3E+00. Any other name stays as it is. */
static cotree_status read_node(const table *t, const row *w, field f, int32_t *node)
{
    char text[NAME_SIZE];
    span name = w->cell[f];
    if (name.length == 0)
        return REFUSE(t->r, w->at, "the cell in the column %s is empty", headings[f]);
    const char mark = mark_of(t, name);
    const span plain = {
        text, mark && name.length < sizeof text ? cell_plain_number(name, mark, text) : 0};
    literal number;
    const bool is_number = literal_read(plain, &number) && number.suffix.length == 0;
    if (!mark || name.text[0] == '#' || span_among(name, "nan n/a inf infinity null") ||
        (is_number && number.value != floor(number.value)))
        return REFUSE(t->r, w->at, "'%.*s' in the column %s is no node", SHOW(name), headings[f]);
    if (is_number && fabs(number.value) < 1e15)
        name = (span){text, (size_t)snprintf(text, sizeof text, "%lld", (long long)number.value)};
    else
        name = span_is(name, "gnd") ? span_of("0") : cell_plain_text(name, text, sizeof text);
    return circuit_node(t->r->circuit, name.text, name.length, node);
}

/* Thevenin: u = R·i - e. Norton: i = G·u + j. A source has the same value at DC and at AC. */
static cotree_status read_element(const table *t, const row *w, field f, element *e)
{
    static const cotree_kind kinds[] = {[R] = COTREE_RESISTOR,
                                        [E] = COTREE_VOLTAGE_SOURCE,
                                        [G] = COTREE_CONDUCTANCE,
                                        [J] = COTREE_CURRENT_SOURCE,
                                        [GAIN] = COTREE_VCCS};
    double value;
    TRY(read_number(t, w, f, f == E ? -1 : 1, &value));
    *e = element_new(kinds[f], value, w->at);
    e->ac_magnitude = f == E || f == J ? value : 0;
    return COTREE_OK;
}

/* The first filled field among R, e, G, j and gain. */
static cotree_status classify(const table *t, const row *w, field *first)
{
    const span *c = w->cell;
    const int kinds = (c[R].length || c[E].length) + (c[G].length || c[J].length) +
                      (c[GAIN].length || c[CONTROL_FROM].length || c[CONTROL_TO].length);
    if (w->stray.length > 0)
        return REFUSE(
            t->r, w->at, "the cell '%.*s' stands under no heading%s", SHOW(w->stray),
            t->cells.delimiter == ','
                ? "; a number with a decimal comma needs quotes, or semicolons between cells"
                : "");
    for (*first = R; *first < GAIN && c[*first].length == 0;)
        ++*first;
    if (kinds != 1 || c[*first].length == 0)
        return REFUSE(t->r, w->at,
                      "this row %s; fill R and e (Thevenin), or G and j (Norton), or gain, "
                      "control_from and control_to",
                      kinds > 1 ? "mixes kinds of branch" : "has no value");
    return COTREE_OK;
}

static cotree_status add_branch(table *t, const row *w)
{
    cotree_circuit *circuit = t->r->circuit;
    char text[NAME_SIZE];
    snprintf(text, sizeof text, "%d", ++t->branches);
    const span name = w->cell[NAME].length > 0 ? cell_plain_text(w->cell[NAME], text, sizeof text)
                                               : span_of(text);
    field first;
    element e;
    TRY(classify(t, w, &first));
    TRY(read_element(t, w, first, &e));
    TRY(read_node(t, w, FROM, &e.from));
    TRY(read_node(t, w, TO, &e.to));
    if (first == GAIN) {
        TRY(read_node(t, w, CONTROL_FROM, &e.control));
        TRY(read_node(t, w, CONTROL_TO, &e.control_to));
    }
    TRY(circuit_add(circuit, name.text, name.length, &e));
    if (first != R && first != G)
        return COTREE_OK;
    assembly whole = assembly_begin(circuit);
    const field source = first == R ? E : J;
    TRY(read_element(t, w, source, &e));
    if (e.value == 0)
        return COTREE_OK;
    return assembly_add(circuit, &whole, headings[source],
                        source == E ? PART_ADDS_VOLTAGE : PART_ADDS_CURRENT, e);
}

/* Node 0 has made itself the reference; else it is the highest number. */
static cotree_status survey_nodes(report *r, location header)
{
    cotree_circuit *circuit = r->circuit;
    const bool has_zero = circuit->reference != NONE;
    const char *named = NULL;
    int64_t highest = 0;
    for (int32_t k = 0; k < circuit->facts.nodes; k++) {
        const char *name = circuit->node_names.text[k];
        const int64_t number = whole_number(span_of(name));
        if (number == NONE && !named && !strchr(name, '#'))
            named = name;
        if (number > highest && !has_zero)
            circuit->reference = k;
        highest = number > highest ? number : highest;
    }
    if (!named || highest == 0)
        return COTREE_OK;
    return report_remark(r, header, "warning: among numbered nodes there is one named '%.*s'",
                         SHOW(span_of(named)));
}

cotree_status read_branch_table(report *r, span text)
{
    table t = {.r = r};
    TRY(find_header(&t, text));
    const location header = {0, t.cells.line};
    TRY(read_header(&t));
    TRY(survey(&t));
    for (row next; t.cells.rest.length > 0;)
        if (take_row(&t, &t.cells, &next))
            TRY(report_collect(r, add_branch(&t, &next)));
    if (t.branches == 0)
        return REFUSE(r, header, "the table has a header but no branches");
    return survey_nodes(r, header);
}
