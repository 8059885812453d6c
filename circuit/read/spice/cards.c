/* cards_join(). The text only shrinks: line ends inside a card move to its end. */
#include "circuit/read/spice/words.h"

/* "$" starts a comment, but also the node names of PSpice and LTspice. */
static bool is_dollar_name(span text)
{
    return span_starts(text, "$n_") || span_starts(text, "$g_") || span_starts(text, "$d_") ||
           (text.length > 2 && is_digit(text.text[2]) && span_starts(text, "$n")) ||
           (text.length > 1 && is_digit(text.text[1]));
}

static span without_comment(span line)
{
    static const bool is_special[256] = {[';'] = true, ['$'] = true, ['/'] = true, ['"'] = true};
    if (line.length > 0 && (line.text[0] == '*' || line.text[0] == '#'))
        return (span){line.text, 0};
    bool is_quoted = false;
    for (size_t k = 0; k < line.length; k++) {
        const char c = line.text[k];
        if (!is_special[(uint8_t)c])
            continue;
        const span rest = span_after(line, k);
        const bool starts_word = k == 0 || is_blank(line.text[k - 1]);
        is_quoted ^= c == '"';
        if (!is_quoted && (c == ';' || (starts_word && c == '$' && !is_dollar_name(rest)) ||
                           (starts_word && span_starts(rest, "//"))))
            return span_trim((span){line.text, k});
    }
    return line;
}

/* HSPICE and ngspice continue a line that ends in one or two backslashes. */
static bool drop_backslashes(span *line)
{
    size_t length = line->length;
    while (length > 0 && line->text[length - 1] == '\\')
        length--;
    const size_t count = line->length - length;
    if (count == 0 || (count == 1 && length > 0 && !is_blank(line->text[length - 1])))
        return false;
    line->length = length;
    return true;
}

void cards_join(text_buffer *text)
{
    char *out = text->bytes;
    size_t line_ends = 0; /* those passed and not yet written */
    bool is_continued = false;
    for (span rest = text_span(*text); rest.length > 0; line_ends++) {
        span line = without_comment(span_trim(span_take_line(&rest)));
        if (line.length == 0)
            continue;
        const bool has_plus = line.text[0] == '+' && out > text->bytes;
        if (has_plus || is_continued) {
            line = span_after(line, has_plus);
            if (has_plus)
                *out++ = ' ';
        } else {
            for (; line_ends > 0; line_ends--)
                *out++ = '\n';
        }
        is_continued = drop_backslashes(&line);
        if (out != line.text)
            memmove(out, line.text, line.length);
        out += line.length;
        if (is_continued)
            *out++ = ' ';
    }
    text->length = (size_t)(out - text->bytes);
}
