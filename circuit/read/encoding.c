/* text_decode(). Not iconv: the encoding must be found first, and one file often mixes UTF-8 with
 * Windows-1252, so that choice is made for each character. */
#include "circuit/read/text.h"

#include "support/memory.h"

enum {
    DROPPED = 0x110000, /* past the last code point */
    REPLACEMENT = 0xFFFD,
    GARBLED_RUN = 3 /* western words have fewer accented letters in a row */
};

typedef struct {
    const uint8_t *at, *end;
    int width; /* bytes in a code unit */
    bool big_endian;
    int legacy_run; /* characters in a row, up to the last one, that were read as Windows-1252 */
} decoder;

static bool is_plain_ascii(text_buffer text)
{
    uint64_t seen = 0, word;
    size_t at = 0;
    for (; at + 8 <= text.length; at += 8) {
        memcpy(&word, text.bytes + at, 8);
        seen |= word;
    }
    for (; at < text.length; at++)
        seen |= (uint8_t)text.bytes[at];
    if (seen & 0x8080808080808080U || memchr(text.bytes, 0, text.length))
        return false;
    const char *end = text.bytes + text.length;
    for (const char *c = text.bytes; (c = memchr(c, '\r', (size_t)(end - c))); c++)
        if (c + 1 == end || c[1] != '\n')
            return false;
    return true;
}

/* Without a mark, wide text shows by the zero bytes of its ASCII characters. */
static decoder detect(text_buffer text)
{
    const uint8_t *b = (const uint8_t *)text.bytes;
    decoder d = {b, b + text.length, 1, false, 0};
    const size_t sample = text.length < 4096 ? text.length : 4096;
    size_t zeros[4] = {0};
    for (size_t k = 0; k < sample; k++)
        zeros[k % 4] += b[k] == 0;
    const size_t even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3];
    const bool little_mark = sample >= 2 && b[0] == 0xFF && b[1] == 0xFE;
    const bool big_mark = sample >= 2 && b[0] == 0xFE && b[1] == 0xFF;
    if (5 * zeros[1] > sample && 5 * zeros[2] > sample) {
        d.width = 4;
        d.big_endian = zeros[0] > zeros[3];
    } else if (little_mark || big_mark || (odd > even ? odd - even : even - odd) > sample / 8) {
        d.width = 2;
        d.big_endian = big_mark || (!little_mark && even > odd);
    }
    return d;
}

static uint32_t take_unit(decoder *d)
{
    uint32_t unit = 0;
    if (d->end - d->at < d->width) {
        d->at = d->end;
        return DROPPED;
    }
    for (int k = 0; k < d->width; k++)
        unit = unit << 8 | d->at[d->big_endian ? k : d->width - 1 - k];
    d->at += d->width;
    return unit > DROPPED ? REPLACEMENT : unit;
}

static uint32_t take_wide(decoder *d)
{
    const uint32_t first = take_unit(d);
    if (first >> 11 != 0xD800 >> 11)
        return first;
    decoder ahead = *d;
    const uint32_t second = take_unit(&ahead);
    if (first >= 0xDC00 || second >> 10 != 0xDC00 >> 10)
        return REPLACEMENT;
    *d = ahead;
    return 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
}

static uint32_t take_narrow(decoder *d)
{
    static const uint16_t windows[32] =
        u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t first = *d->at++;
    const int run = d->legacy_run;
    d->legacy_run = 0;
    if (first < 0x80)
        return first;
    const int more = first >= 0xF8 ? 0 : (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
    uint32_t point = first & (0x3FU >> more);
    int taken = 0;
    for (; taken < more && taken < d->end - d->at && d->at[taken] >> 6 == 2; taken++)
        point = point << 6 | (d->at[taken] & 0x3F);
    if (more == 0 || taken < more || point < least[more] || point >= DROPPED ||
        point >> 11 == 0xD800 >> 11) {
        const uint32_t legacy = first < 0xA0 ? windows[first - 0x80] : first;
        d->legacy_run = legacy == 0xA0 ? 0 : run + (run < GARBLED_RUN);
        return legacy;
    }
    d->at += more;
    return point;
}

/* What word processors, web pages and East Asian keyboards put in place of ASCII. */
static uint32_t simplify(uint32_t c)
{
    if (c < 0x80)
        return c;
    if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000)
        return ' ';
    if (c == 0xFEFF || c == 0xAD || (c >= 0x200B && c <= 0x200F) || (c >= 0x202A && c <= 0x202E) ||
        c == 0x2060)
        return DROPPED;
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014))
        return '-';
    if (c == 0x2018 || c == 0x2019)
        return '\'';
    if (c == 0x201C || c == 0x201D)
        return '"';
    if (c == 0x85 || c == 0x2028 || c == 0x2029)
        return '\n';
    if (c == 0x2217)
        return '*';
    return c >= 0xFF01 && c <= 0xFF5E ? c - 0xFF01 + '!' : c;
}

static size_t put_utf8(char *out, uint32_t c)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    out[0] = (char)(leads[more] | c >> 6 * more);
    for (int k = 1; k <= more; k++)
        out[k] = (char)(0x80 | (c >> 6 * (more - k) & 0x3F));
    return (size_t)more + 1;
}

static cotree_status transcode(decoder d, const char *name, text_buffer *plain)
{
    int64_t capacity = 0, line = 1;
    uint32_t previous = DROPPED;
    bool in_comment = false;
    TRY_RESERVE(plain->bytes, capacity, (d.end - d.at) / d.width + 8);
    while (d.at < d.end) {
        const uint32_t c = simplify(d.width == 1 ? take_narrow(&d) : take_wide(&d));
        if (c != 0 && c != DROPPED && previous == 0) /* zeros may only pad the end */
            return FAIL(COTREE_BAD_INPUT, "%s:%lld: a zero byte; this is not a text file", name,
                        (long long)line);
        TRY_RESERVE(plain->bytes, capacity, (int64_t)plain->length + 5);
        if (c != 0 && c != DROPPED && (c != '\n' || previous != '\r')) {
            plain->length += put_utf8(plain->bytes + plain->length, c == '\r' ? '\n' : c);
            line += c == '\r' || c == '\n';
        }
        if (previous == DROPPED || previous == '\n' || previous == '\r')
            in_comment = c == '*' || c == '#';
        if (d.legacy_run == GARBLED_RUN && !in_comment && !plain->garbled_line && line < INT32_MAX)
            plain->garbled_line = (int32_t)line;
        previous = c == DROPPED ? previous : c;
    }
    return COTREE_OK;
}

static const char *packing_of(span bytes)
{
    static const char *const marks[][2] = {{"PK\3\4", "a zip archive or a spreadsheet"},
                                           {"\xD0\xCF\x11\xE0", "a spreadsheet"},
                                           {"\x1F\x8B", "compressed with gzip"},
                                           {"\3757zXZ", "compressed with xz"}};
    for (size_t k = 0; k < sizeof marks / sizeof marks[0]; k++)
        if (bytes.length > strlen(marks[k][0]) &&
            memcmp(bytes.text, marks[k][0], strlen(marks[k][0])) == 0)
            return marks[k][1];
    return NULL;
}

cotree_status text_decode(text_buffer *text, const char *name)
{
    const char *packing = packing_of(text_span(*text));
    if (packing)
        return FAIL(COTREE_BAD_INPUT, "%s: this is %s; save or unpack it as text", name, packing);
    if (is_plain_ascii(*text))
        return COTREE_OK;
    text_buffer plain = {0};
    const cotree_status status = transcode(detect(*text), name, &plain);
    free(text->bytes);
    *text = plain;
    return status;
}
