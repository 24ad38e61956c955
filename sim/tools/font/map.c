/* A map as text: a line for each code, such as `0A "A" inferred`. */
#include "tools/font/map.h"

#include "base/statements.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_EXTRA = 0x80
};

/* The default font, from there on. */
static const char *const extras[] = {"Ä", "Ö", "Ü", "Å", "É", "Ñ", "ä", "ö", "ü", "ë",
                                     "ï", "å", "á", "é", "í", "ó", "ú", "à", "è", "ì",
                                     "ò", "ù", "â", "ê", "î", "ô", "û", "ã", "ñ", "õ",
                                     "Ç", "ç", "ß", "°", "¿", "¡", "£", "€", "¥", "~"};

static bool is_ascii(unsigned glyph) {
    return glyph >= ' ' && glyph <= '}';
}

static bool take_escape(const char **text, int *glyph, problem *why) {
    const char *c = *text + 1;
    if (*c == 'x' && isxdigit((unsigned char)c[1]) && isxdigit((unsigned char)c[2])) {
        *glyph = (int)strtoul((char[]){c[1], c[2], '\0'}, NULL, 16);
        *text = c + 3;
        return true;
    }
    if (!*c || !strchr("\\\"?", *c))
        return fail(why, "a backslash in text must start \\\\, \\\", \\? or \\xNN");
    *glyph = *c == '?' ? MAP_ANY : *c;
    *text = c + 1;
    return true;
}

bool map_take_character(const char **text, int *glyph, problem *why) {
    if (**text == '\\')
        return take_escape(text, glyph, why);
    *glyph = **text == '\t' ? ' ' : (unsigned char)**text;
    if (is_ascii((unsigned)*glyph)) {
        ++*text;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        if (strncmp(*text, extras[i], strlen(extras[i])) == 0) {
            *glyph = FIRST_EXTRA + (int)i;
            *text += strlen(extras[i]);
            return true;
        }
    return fail(why,
                "the default font lacks the character that starts '%.20s', or the file is not "
                "UTF-8: write \\xNN for glyph NN",
                *text);
}

const char *map_spell(char text[MAP_SPELLING], unsigned glyph) {
    if (glyph - FIRST_EXTRA < COUNT_OF(extras))
        snprintf(text, MAP_SPELLING, "%s", extras[glyph - FIRST_EXTRA]);
    else if (is_ascii(glyph))
        snprintf(text, MAP_SPELLING, "%s%c", strchr("\\\"", (int)glyph) ? "\\" : "", glyph);
    else
        snprintf(text, MAP_SPELLING, "\\x%02X", (uint8_t)glyph);
    return text;
}

void map_print_code(FILE *out, const code_map *map, unsigned code) {
    char text[MAP_SPELLING];
    if (code >= map_codes(map))
        putc(' ', out);
    else if (map->codes[code].source == MAP_UNKNOWN)
        fprintf(out, "<%02X>", code);
    else
        fputs(map_spell(text, map->codes[code].glyph), out);
}

static bool take_glyphs(words *w, code_map *map) {
    long long count = 0;
    if (!take_keyword(w, "glyphs"))
        return fail(w->why, "a map starts with 'glyphs 128' or 'glyphs 256', not '%.40s'",
                    w->word[0]);
    if (!take_integer(w, "128 or 256", FONT_GLYPHS / 2, FONT_GLYPHS, &count))
        return false;
    map->glyphs = (unsigned)count;
    return count % (FONT_GLYPHS / 2) ? fail(w->why, "a chip has 128 or 256 glyphs") : take_end(w);
}

static bool take_entry(words *w, code_map *map) {
    uint8_t code = 0;
    const char *text = NULL;
    int glyph = MAP_ANY;
    if (!take_byte(w, &code) || !take_word(w, "a character in double quotes", &text) ||
        (*text && !map_take_character(&text, &glyph, w->why)))
        return false;
    if (*text || glyph == MAP_ANY)
        return fail(w->why, "expected one character in double quotes after code %02X", code);
    if (code >= map_codes(map))
        return fail(w->why, "a chip of %u glyphs has no dots for code %02X", map->glyphs, code);
    if (map->codes[code].source != MAP_UNKNOWN)
        return fail(w->why, "code %02X comes twice", code);
    map->codes[code].source = take_keyword(w, "inferred") ? MAP_INFERRED : MAP_TYPED;
    map->codes[code].glyph = (uint8_t)glyph;
    return take_end(w);
}

static bool take_line(words *w, void *context, unsigned long line) {
    code_map *map = context;
    (void)line;
    return map->glyphs ? take_entry(w, map) : take_glyphs(w, map);
}

bool map_read(code_map *map, FILE *stream, const char *name, problem *why) {
    memset(map, 0, sizeof *map);
    return read_statements(stream, name, take_line, map, why) &&
           (map->glyphs || fail_at(why, name, 1, "the map is empty"));
}

bool map_load(code_map *map, const char *path, problem *why) {
    FILE *stream = open_input(path, why);
    bool ok = stream && map_read(map, stream, path, why);
    close_input(stream);
    return ok;
}

void map_write(const code_map *map, FILE *stream) {
    char text[MAP_SPELLING];
    fprintf(stream, "# An osdsim map: each code of a chip, and its character.\nglyphs %u\n",
            map->glyphs);
    for (unsigned code = 0; code < map_codes(map); code++)
        if (map->codes[code].source != MAP_UNKNOWN)
            fprintf(stream, "%02X \"%s\"%s\n", code, map_spell(text, map->codes[code].glyph),
                    map->codes[code].source == MAP_INFERRED ? " inferred" : "");
}
