/* Quoted text: from characters and escapes to the codes of the project's font. */
#include "base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define GRAVE "\u0300"
#define ACUTE "\u0301"
#define CIRCUMFLEX "\u0302"
#define TILDE "\u0303"
#define UMLAUT "\u0308"
#define RING "\u030A"
#define CEDILLA "\u0327"

/* A letter may also come as its base and a combining mark, as macOS writes it. */
/* clang-format off */
static const struct {
    uint8_t code;
    const char *spellings[2];
} CHARACTERS[] = {
    {0x01, {"▶", "►"}}, {0x02, {"◀", "◄"}}, {0x03, {"⏸"}}, {0x04, {"■", "⏹"}}, {0x05, {"●", "⏺"}},
    {0x06, {"⏩"}}, {0x07, {"⏪"}}, {0x08, {"⏏"}}, {0x09, {"⏭"}}, {0x0A, {"⏮"}},
    {0x0B, {"↑"}}, {0x0C, {"↓"}}, {0x0D, {"←"}}, {0x0E, {"→"}}, {0x0F, {"⏰"}},
    {0x17, {"█"}}, {0x18, {"─"}}, {0x1A, {"▲"}}, {0x1B, {"▼"}}, {0x1C, {"✓", "✔"}}, {0x1D, {"□", "☐"}},
    {'\'', {"‘", "’"}}, {'-', {"–", "−"}},
    {0x80, {"Ä", "A" UMLAUT}}, {0x81, {"Ö", "O" UMLAUT}}, {0x82, {"Ü", "U" UMLAUT}},
    {0x83, {"Å", "A" RING}}, {0x84, {"É", "E" ACUTE}}, {0x85, {"Ñ", "N" TILDE}},
    {0x86, {"ä", "a" UMLAUT}}, {0x87, {"ö", "o" UMLAUT}}, {0x88, {"ü", "u" UMLAUT}},
    {0x89, {"ë", "e" UMLAUT}}, {0x8A, {"ï", "i" UMLAUT}}, {0x8B, {"å", "a" RING}},
    {0x8C, {"á", "a" ACUTE}}, {0x8D, {"é", "e" ACUTE}}, {0x8E, {"í", "i" ACUTE}},
    {0x8F, {"ó", "o" ACUTE}}, {0x90, {"ú", "u" ACUTE}},
    {0x91, {"à", "a" GRAVE}}, {0x92, {"è", "e" GRAVE}}, {0x93, {"ì", "i" GRAVE}},
    {0x94, {"ò", "o" GRAVE}}, {0x95, {"ù", "u" GRAVE}},
    {0x96, {"â", "a" CIRCUMFLEX}}, {0x97, {"ê", "e" CIRCUMFLEX}}, {0x98, {"î", "i" CIRCUMFLEX}},
    {0x99, {"ô", "o" CIRCUMFLEX}}, {0x9A, {"û", "u" CIRCUMFLEX}},
    {0x9B, {"ã", "a" TILDE}}, {0x9C, {"ñ", "n" TILDE}}, {0x9D, {"õ", "o" TILDE}},
    {0x9E, {"Ç", "C" CEDILLA}}, {0x9F, {"ç", "c" CEDILLA}},
    {0xA0, {"ß"}}, {0xA1, {"°"}}, {0xA2, {"¿"}}, {0xA3, {"¡"}},
    {0xA4, {"£"}}, {0xA5, {"€"}}, {0xA6, {"¥"}}, {0xA7, {"~"}}};
/* clang-format on */

static const char AS_EMOJI[] = "\uFE0F"; /* which phones put after a symbol */

/* The bytes of the character at `c` if the table has it; else 0. */
static size_t look_up(const char *c, uint8_t *code) {
    bool plain = *c != '~' && isascii(c[0]) && isascii(c[1]);
    for (size_t i = 0; !plain && i < COUNT_OF(CHARACTERS); i++)
        for (size_t k = 0; k < 2 && CHARACTERS[i].spellings[k]; k++) {
            size_t length = strlen(CHARACTERS[i].spellings[k]);
            if (strncmp(c, CHARACTERS[i].spellings[k], length) == 0) {
                *code = CHARACTERS[i].code;
                return length + (strncmp(c + length, AS_EMOJI, 3) == 0 ? 3 : 0);
            }
        }
    return 0;
}

/* The bytes of a UTF-8 sequence beyond ASCII; or 0. */
static int sequence_length(const unsigned char *c) {
    int length = *c >= 0xF5 ? 0 : *c >= 0xF0 ? 4 : *c >= 0xE0 ? 3 : *c >= 0xC2 ? 2 : 0;
    for (int i = 1; i < length; i++)
        if ((c[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

static bool refuse(words *w, const char *c, size_t place) {
    int length = sequence_length((const unsigned char *)c);
    if (length)
        return fail(w->why, "the font has no glyph for '%.*s', character %zu of the text", length,
                    c, place);
    return fail(w->why, "character %zu of the text is %s; write other codes as \\xNN", place,
                isascii(*c) ? "a control character" : "not UTF-8, so save the file as UTF-8");
}

static bool take_character(words *w, const char **at, unsigned glyphs, size_t place,
                           uint8_t *code) {
    const char *c = *at;
    size_t length = look_up(c, code);
    *at += length ? length : 1;
    if (length)
        return *code < glyphs ||
               fail(w->why,
                    "no glyph for '%.*s': it is code %02X, and this chip has only %u glyphs",
                    (int)length, c, *code, glyphs);
    *code = (uint8_t)*c;
    if (*code < ' ' || *code > '}')
        return refuse(w, c, place);
    if (*c == '\\' && (c[1] == '\\' || c[1] == '"')) {
        *code = (uint8_t) * (*at)++;
    } else if (*c == '\\') {
        if (c[1] != 'x' || !isxdigit((unsigned char)c[2]) || !isxdigit((unsigned char)c[3]))
            return fail(w->why, "a backslash in text must start \\\\, \\\" or \\xNN");
        *code = (uint8_t)strtoul((char[]){c[2], c[3], '\0'}, NULL, 16);
        *at += 3;
    }
    return true;
}

bool take_text(words *w, unsigned glyphs, uint8_t *codes, size_t capacity, size_t *count) {
    const char *c = NULL;
    *count = 0;
    if (!take_word(w, "text in double quotes", &c))
        return false;
    if (!w->quoted[w->next - 1])
        return fail(w->why, "expected text in double quotes, not %.40s", c);
    for (; *c; ++*count) {
        if (*count == capacity)
            return fail(w->why, "the text is longer than the limit of %zu characters", capacity);
        if (!take_character(w, &c, glyphs, *count + 1, &codes[*count]))
            return false;
    }
    return true;
}
