/* Text art: a heading of codes such as "41: A  42: B", then 18 rows with those glyphs side by
 * side, in '#' and '.'. */
#include "formats/font/formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char blanks[] = " \t";

typedef struct {
    unsigned count;
    unsigned codes[FONT_GLYPHS];
} block;

/* A word of hex digits and a colon. */
static bool is_code(const char *word, unsigned long *code) {
    char *end = NULL;
    *code = strtoul(word, &end, 16);
    return isxdigit((unsigned char)*word) && *end == ':';
}

bool art_starts(const char *line) {
    unsigned long code;
    return is_code(line, &code);
}

static bool read_heading(font_text *in, block *b, bool seen[FONT_GLYPHS]) {
    if (!art_starts(in->text))
        return FONT_FAIL(in, "expected a code such as 41:, not '%.40s'; a glyph has %d rows",
                         in->text, FONT_ROWS);
    b->count = 0;
    for (const char *word = in->text; *word; word += strspn(word, blanks)) {
        unsigned long code;
        if (is_code(word, &code)) {
            if (code >= FONT_GLYPHS)
                return FONT_FAIL(in, "code %lX is past FF", code);
            if (seen[code])
                return FONT_FAIL(in, "glyph %02lX is drawn twice", code);
            seen[code] = true;
            b->codes[b->count++] = (unsigned)code;
        }
        word += strcspn(word, blanks);
    }
    return true;
}

static bool read_row(font_text *in, const block *b, unsigned row) {
    if (!in->text || art_starts(in->text))
        return FONT_FAIL(in, "glyph %02X is cut short: it has %u of %d rows", b->codes[0], row,
                         FONT_ROWS);
    const char *word = in->text;
    for (unsigned i = 0; i < b->count; i++) {
        size_t length = strcspn(word, blanks);
        if (length != FONT_COLUMNS || strspn(word, "#.") != FONT_COLUMNS)
            return FONT_FAIL(in, "a row of glyph %02X must be %d of '#' and '.', not '%.*s'",
                             b->codes[i], FONT_COLUMNS, length < 40 ? (int)length : 40, word);
        for (unsigned column = 0; column < FONT_COLUMNS; column++)
            if (word[column] == '#')
                font_set_dot(in->out, b->codes[i], row, column);
        word += length + strspn(word + length, blanks);
    }
    return !*word || FONT_FAIL(in, "more glyphs than the %u in the heading", b->count);
}

bool art_read(font_text *in) {
    bool seen[FONT_GLYPHS] = {0};
    block b = {0};
    while (in->text) {
        if (!read_heading(in, &b, seen))
            return false;
        for (unsigned row = 0; row < FONT_ROWS; row++)
            if (!font_next_line(in) || !read_row(in, &b, row))
                return false;
        if (!font_next_line(in))
            return false;
    }
    return true;
}
