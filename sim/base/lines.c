#include "base/lines.h"

#include "base/claims.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

void lines_start(line_reader *lines, FILE *stream, const char *name) {
    lines->stream = stream;
    lines->name = name;
    lines->number = 0;
    lines->terminated = true;
    lines->after_cr = false;
    lines->waiting = 0;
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

/* The next byte of the text as UTF-8. A surrogate pair comes out as two invalid characters. */
static int next_character(line_reader *lines) {
    if (lines->waiting) {
        int byte = lines->waiting & 0xFF;
        lines->waiting >>= 8;
        return byte;
    }
    int first = getc_unlocked(lines->stream);
    if (lines->encoding == ENCODING_BYTES || first == EOF)
        return first;
    int second = getc_unlocked(lines->stream);
    if (second == EOF)
        return EOF;
    int unit = lines->encoding == ENCODING_UTF16_LE ? second << 8 | first : first << 8 | second;
    if (unit < 0x80)
        return unit;
    if (unit < 0x800) {
        lines->waiting = 0x80 | (unit & 0x3F);
        return 0xC0 | unit >> 6;
    }
    lines->waiting = 0x8080 | (unit & 0x3F) << 8 | (unit >> 6 & 0x3F);
    return 0xE0 | unit >> 12;
}

line_status lines_next(line_reader *lines, problem *why) {
    if (lines->encoding == ENCODING_UNKNOWN)
        detect_encoding(lines);
    int c = next_character(lines);
    if (c == '\n' && lines->after_cr)
        c = next_character(lines);
    bool at_end = c == EOF;
    if (!at_end)
        lines->number++;

    size_t length = 0;
    for (; c != EOF && c != '\n' && c != '\r'; c = next_character(lines)) {
        if (c == '\0' || length == MAX_LINE_BYTES) {
            if (c == '\0')
                fail_at(why, lines->name, lines->number, "a zero byte: this is not a text file");
            else
                fail_at(why, lines->name, lines->number, "line longer than the limit of %d bytes",
                        MAX_LINE_BYTES);
            return LINE_ERROR;
        }
        lines->text[length++] = (char)c;
        if (c == 0xA0 && length >= 2 && lines->text[length - 2] == '\xC2')
            lines->text[--length - 1] = ' ';
        else if (length == 3 && c == 0xBF && memcmp(lines->text, "\xEF\xBB", 2) == 0)
            length = 0;
    }
    lines->text[length] = '\0';
    if (c == EOF && ferror(lines->stream)) {
        fail_at(why, lines->name, lines->number, "cannot read: %s", strerror(errno));
        return LINE_ERROR;
    }
    if (at_end)
        return LINE_END;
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

FILE *open_input(const char *path, problem *why) {
    if (!claim_input(path, why))
        return NULL;
    if (strcmp(path, "-") == 0)
        return stdin;
    FILE *stream = fopen(path, "rb");
    struct stat status;
    if (stream && fstat(fileno(stream), &status) == 0 && S_ISDIR(status.st_mode)) {
        fclose(stream);
        stream = NULL;
        errno = EISDIR;
    }
    if (!stream)
        fail_at(why, path, 0, "cannot read: %s", strerror(errno));
    return stream;
}

void close_input(FILE *stream) {
    if (stream && stream != stdin)
        fclose(stream);
}
