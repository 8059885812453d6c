/* V and I cards. Without a DC value, a waveform gives its value at t = 0. */
#include <math.h>

#include "circuit/read/spice/netlist.h"
#include "support/number.h"

static const char waveforms[] = "sin sine pulse pu pwl exp sffm am trnoise trrandom pat";
static const char keywords[] = "dc ac sin sine pulse pu pwl exp sffm am trnoise trrandom pat tran "
                               "distof1 distof2 portnum z0 load";

typedef struct {
    element e;
    typed_value dc, ac;
    bool has_dc, has_ac;
    span waveform, arguments;
    double delay; /* td= of a PWL */
    card_extras extras;
} source;

static bool value_follows(span rest)
{
    span ahead = rest, word;
    return !words_ended(rest) && !word_take_keyword(&ahead, keywords, NULL) &&
           !word_take_key(&ahead, &word);
}

/* The words up to the next keyword or key, or up to the bracket that closes them. */
static span take_arguments(span *rest)
{
    const char *start = rest->text;
    const bool is_bracketed = span_starts(*rest, "(");
    while (value_follows(*rest)) {
        word_take(rest);
        const span after = span_trim(*rest);
        if (is_bracketed && span_starts(after, ")") &&
            !span_starts(span_trim(span_after(after, 1)), "(") && !span_starts(after, "),"))
            break;
    }
    return span_between(start, rest->text);
}

/* The argument at `index`, or 0 where there are fewer. */
static cotree_status argument(netlist *n, const card *c, const source *s, int index, double *value)
{
    card words = {c->name, s->arguments, c->at};
    for (; index > 0; index--)
        word_take(&words.rest);
    *value = 0;
    return words_ended(words.rest) ? COTREE_OK : card_take_real(n, &words, "its waveform", value);
}

/* SIN(offset amplitude hertz delay damping degrees) */
static cotree_status start_of_sine(netlist *n, const card *c, const source *s, double *value)
{
    enum {
        OFFSET,
        AMPLITUDE,
        HERTZ,
        DELAY,
        DAMPING,
        DEGREES,
        COUNT
    };
    double a[COUNT];
    for (int k = 0; k < COUNT; k++)
        TRY(argument(n, c, s, k, &a[k]));
    const double running = fmax(-a[DELAY], 0);
    const element wave = {.ac_magnitude = a[AMPLITUDE] * exp(-running * a[DAMPING]),
                          .ac_degrees = a[DEGREES] + 360 * a[HERTZ] * running};
    *value = a[OFFSET] + cimag(element_phasor(&wave));
    return COTREE_OK;
}

static cotree_status start_of_pwl(netlist *n, const card *c, const source *s, double *value)
{
    card points = {c->name, s->arguments, c->at};
    double time, next_time, next_value;
    /* REPEAT FOREVER and REPEAT FOR n change nothing before the first pass has ended. */
    if (word_take_keyword(&points.rest, "repeat", NULL) && span_is(word_take(&points.rest), "for"))
        word_take(&points.rest);
    TRY(card_take_real(n, &points, "the points of its PWL, or a DC value", &time));
    TRY(card_take_real(n, &points, "a value in its PWL", value));
    for (time += s->delay; time < 0 && !words_ended(points.rest); time = next_time) {
        span ahead = points.rest;
        const bool is_relative = span_starts(word_take(&ahead), "+"); /* as in LTspice */
        TRY(card_take_real(n, &points, "a time in its PWL", &next_time));
        TRY(card_take_real(n, &points, "a value in its PWL", &next_value));
        next_time += is_relative ? time : s->delay;
        *value = next_time <= 0 ? next_value
                                : *value + (next_value - *value) * -time / (next_time - time);
    }
    return COTREE_OK;
}

static cotree_status start_of_waveform(netlist *n, const card *c, const source *s, double *value)
{
    if (span_among(s->waveform, "sin sine"))
        return start_of_sine(n, c, s, value);
    if (span_is(s->waveform, "pwl"))
        return start_of_pwl(n, c, s, value);
    /* These rest at their first argument, unless they started earlier or have a phase. */
    const bool is_sffm = span_is(s->waveform, "sffm");
    double delay = 0, phases[2] = {0, 0};
    for (int k = 0; is_sffm && k < 2; k++)
        TRY(argument(n, c, s, 5 + k, &phases[k]));
    if (!is_sffm)
        TRY(argument(n, c, s, 2, &delay));
    if (!span_among(s->waveform, "pulse pu exp sffm") || delay < 0 || phases[0] != 0 ||
        phases[1] != 0)
        return REFUSE_CARD(n, c, "needs a DC value: that of this %.*s at t = 0 is not supported",
                           SHOW(s->waveform));
    return argument(n, c, s, 0, value);
}

static cotree_status read_dc(netlist *n, card *c, source *s)
{
    if (s->has_dc)
        return card_refuse_rest(n, c, (span){0}, "DC AC SIN PULSE PWL EXP");
    s->has_dc = true;
    return card_take_value(n, c, "its DC value", &s->dc);
}

static cotree_status read_ac(netlist *n, card *c, source *s)
{
    if (s->has_ac)
        return REFUSE_CARD(n, c, "has two AC values");
    s->has_ac = true;
    s->ac.value = 1;
    if (value_follows(c->rest))
        TRY(card_take_value(n, c, "its AC magnitude", &s->ac));
    if (value_follows(c->rest))
        TRY(card_take_real(n, c, "its AC phase", &s->e.ac_degrees));
    const bool is_real = cimag(s->ac.value) == 0;
    s->e.ac_magnitude = is_real ? creal(s->ac.value) : cabs(s->ac.value);
    s->e.ac_degrees += is_real ? 0 : carg(s->ac.value) * (180 / PI);
    return COTREE_OK;
}

static cotree_status read_keyword(netlist *n, card *c, span keyword, source *s)
{
    if (span_is(keyword, "dc"))
        return value_follows(c->rest)
                   ? read_dc(n, c, s)
                   : report_remark(n->r, c->at, "warning: %.*s has no value after DC",
                                   SHOW(c->name));
    if (span_is(keyword, "ac"))
        return read_ac(n, c, s);
    if (span_among(keyword, "portnum z0 load"))
        return card_refuse_rest(n, c, keyword, "");
    const span arguments = take_arguments(&c->rest);
    if (!span_among(keyword, waveforms))
        return COTREE_OK;
    if (s->waveform.length > 0)
        return REFUSE_CARD(n, c, "has two waveforms");
    s->waveform = keyword;
    s->arguments = arguments;
    return COTREE_OK;
}

static cotree_status read_key(netlist *n, card *c, span key, source *s)
{
    bool taken;
    TRY(extras_take(n, c, key, &s->extras, &taken));
    if (taken)
        return COTREE_OK;
    if (span_is(key, "value"))
        return read_dc(n, c, s);
    if (!span_is(s->waveform, "pwl") || !span_among(key, "td r file"))
        return card_refuse_rest(n, c, key, "Rser Rpar Cpar");
    if (span_is(key, "td"))
        return card_take_real(n, c, "td", &s->delay);
    word_take(&c->rest);
    return COTREE_OK;
}

static cotree_status read_item(netlist *n, card *c, source *s)
{
    span word, ahead = c->rest;
    if (word_take_keyword(&c->rest, keywords, &word))
        return read_keyword(n, c, word, s);
    if (word_take_key(&c->rest, &word))
        return read_key(n, c, word, s);
    if (!span_is(word_take(&ahead), "\"\"")) /* LTspice's empty value */
        return read_dc(n, c, s);
    c->rest = ahead;
    return COTREE_OK;
}

cotree_status read_source(netlist *n, card *c)
{
    const cotree_kind kind =
        lower(c->name.text[0]) == 'v' ? COTREE_VOLTAGE_SOURCE : COTREE_CURRENT_SOURCE;
    source s = {.e = element_new(kind, 0, c->at), .extras = extras_new(n)};
    TRY(card_take_node(n, c, &s.e.from));
    TRY(card_take_node(n, c, &s.e.to));
    if (words_ended(c->rest))
        TRY(report_remark(n->r, c->at, "warning: %.*s has no value, and is taken as zero",
                          SHOW(c->name)));
    while (!words_ended(c->rest))
        TRY(read_item(n, c, &s));
    if (cimag(s.dc.value) != 0)
        return REFUSE_CARD(n, c, "has a complex DC value; a phasor follows the word AC");
    double value = creal(s.dc.value);
    if (!s.has_dc && s.waveform.length > 0)
        TRY(start_of_waveform(n, c, &s, &value));
    s.e.value = value;
    element_multiply(&s.e, s.extras.copies);
    TRY(keep_decimal(n, NUMBER_VALUE, s.dc, s.e.value));
    TRY(keep_decimal(n, NUMBER_AC_MAGNITUDE, s.ac, s.e.ac_magnitude));
    TRY(card_add(n, c, s.e));
    return card_add_parasitics(n, c, &s.extras);
}
