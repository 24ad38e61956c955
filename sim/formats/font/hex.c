/* The RTL's font ROM as a $readmemh file: 12-bit words at row * glyphs + code. */
#include "formats/font/formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WORDS = FONT_GLYPHS * FONT_ROWS
};

static const char separators[] = " \t,";

bool hex_starts(const char *line) {
    size_t length = strcspn(line, " \t,/");
    /* Eight digits or more are a .mcm that lost its header. */
    return line[0] == '@' || (length < 8 && isxdigit((unsigned char)*line) &&
                              strspn(line, "0123456789abcdefABCDEFxX") == length);
}

static bool read_words(font_text *in, uint16_t words[MAX_WORDS], unsigned *count) {
    char *comment = strstr(in->text, "//"), *rest = NULL;
    if (comment)
        *comment = '\0';
    for (char *word = strtok_r(in->text, separators, &rest); word;
         word = strtok_r(NULL, separators, &rest)) {
        char *digits = word + (*word == '@'), *end = NULL;
        unsigned long value = strtoul(digits, &end, 16);
        if (!isxdigit((unsigned char)*digits) || *end)
            return FONT_FAIL(in, "'%.40s' is not a hex word", word);
        if (*word == '@') {
            if (value != *count)
                return FONT_FAIL(in, "address %.40s is out of order: expected @%X", word, *count);
        } else if (value >> FONT_COLUMNS) {
            return FONT_FAIL(in, "%.40s has more than %d bits", word, FONT_COLUMNS);
        } else if (*count == MAX_WORDS) {
            return FONT_FAIL(in, "more than the %d words of 256 glyphs", MAX_WORDS);
        } else {
            words[(*count)++] = (uint16_t)value;
        }
    }
    return true;
}

bool hex_read(font_text *in) {
    uint16_t words[MAX_WORDS];
    unsigned count = 0;
    while (in->text)
        if (!read_words(in, words, &count) || !font_next_line(in))
            return false;
    if (count != MAX_WORDS && count != MAX_WORDS / 2)
        return FONT_FAIL(in, "the font is cut short: %u words, where 128 glyphs have %d and 256 %d",
                         count, MAX_WORDS / 2, MAX_WORDS);
    unsigned glyphs = in->facts->glyphs = count / FONT_ROWS;
    for (unsigned address = 0; address < count; address++)
        in->out->rows[address % glyphs][address / glyphs] = words[address];
    return true;
}
