#include "base/lines.h"

#include <errno.h>
#include <glib.h>
#include <string.h>

void lines_start(line_reader *lines, FILE *stream, const char *name) {
    lines->stream = stream;
    lines->name = name;
    lines->number = 0;
    lines->terminated = true;
    lines->after_cr = false;
    lines->encoding = ENCODING_UNKNOWN;
    lines->text[0] = '\0';
}

/* FF and FE start no UTF-8 text, so one byte of look-ahead finds a UTF-16 mark. */
static void detect_encoding(line_reader *lines) {
    int first = getc_unlocked(lines->stream);
    if (first == 0xFF || first == 0xFE) {
        getc_unlocked(lines->stream);
        lines->encoding = first == 0xFF ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
    } else {
        ungetc(first, lines->stream);
        lines->encoding = ENCODING_BYTES;
    }
}

/* A byte, or a unit of UTF-16. */
static int next_unit(const line_reader *lines) {
    const int first = getc_unlocked(lines->stream);
    if (lines->encoding == ENCODING_BYTES || first == EOF)
        return first;
    const int second = getc_unlocked(lines->stream);
    return second == EOF                          ? EOF
           : lines->encoding == ENCODING_UTF16_LE ? second << 8 | first
                                                  : first << 8 | second;
}

static line_status refuse(const line_reader *lines, const char *cause, problem *why) {
    fail_at(why, lines->name, lines->number, "%s", cause);
    return LINE_ERROR;
}

static void drop_invisibles(char *text) {
    if (g_str_has_prefix(text, "\xEF\xBB\xBF"))
        memmove(text, text + 3, strlen(text) - 2);
    char *to = strchr(text, '\xC2');
    for (const char *from = to; from && (*to = *from++); to++)
        if (*to == '\xC2' && *from == '\xA0') {
            *to = ' ';
            from++;
        }
}

line_status lines_next(line_reader *lines, problem *why) {
    static const char too_long[] =
        "line longer than the limit of " G_STRINGIFY(MAX_LINE_BYTES) " bytes";
    if (lines->encoding == ENCODING_UNKNOWN)
        detect_encoding(lines);
    int c = next_unit(lines);
    if (c == '\n' && lines->after_cr)
        c = next_unit(lines);
    const bool at_end = c == EOF;
    lines->number += !at_end;

    long length = 0;
    for (; c != EOF && c != '\n' && c != '\r'; c = next_unit(lines), length++) {
        if (c == '\0' || length == MAX_LINE_BYTES)
            return refuse(lines, c ? too_long : "a zero byte: this is not a text file", why);
        lines->text[length] = (char)(lines->units[length] = (uint16_t)c);
    }
    lines->text[length] = '\0';
    if (c == EOF && ferror(lines->stream))
        return fail_at(why, lines->name, lines->number, "cannot read: %s", strerror(errno)),
               LINE_ERROR;
    if (at_end)
        return LINE_END;
    if (lines->encoding != ENCODING_BYTES) {
        g_autofree char *text = g_utf16_to_utf8(lines->units, length, NULL, NULL, NULL);
        if (!text || g_strlcpy(lines->text, text, sizeof lines->text) > MAX_LINE_BYTES)
            return refuse(lines, text ? too_long : "this is not UTF-16, as the file's start says",
                          why);
    }
    drop_invisibles(lines->text);
    lines->after_cr = c == '\r';
    lines->terminated = c != EOF;
    return LINE_READ;
}

line_mark lines_mark(const line_reader *lines) {
    return (line_mark){ftell(lines->stream), lines->number, lines->after_cr};
}

bool lines_return(line_reader *lines, line_mark mark) {
    lines->number = mark.number;
    lines->after_cr = mark.after_cr;
    return fseek(lines->stream, mark.offset, SEEK_SET) == 0;
}
