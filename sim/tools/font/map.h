/* What each code of a chip's lost font showed, as a glyph of the default font: docs/fonts.md.
 */
#ifndef SIM_TOOLS_FONT_MAP_H
#define SIM_TOOLS_FONT_MAP_H

#include "formats/font/font.h"

typedef enum {
    MAP_UNKNOWN,
    MAP_INFERRED,
    MAP_TYPED
} map_source;

typedef struct {
    unsigned glyphs; /* the chip's; its last two codes have no dots, and no entry */
    struct {
        map_source source;
        uint8_t glyph;
    } codes[FONT_GLYPHS];
} code_map;

enum {
    MAP_ANY = -1,    /* in typed text: a character that the user cannot name */
    MAP_SPELLING = 8 /* bytes */
};

static inline unsigned map_codes(const code_map *map) {
    return map->glyphs - 2;
}

/* Reads one character of quoted text and moves on: ASCII, a character that the default font has,
 * \xNN for any glyph, or \? for MAP_ANY. The cause comes without a place. */
bool map_take_character(const char **text, int *glyph, problem *why);
/* The reverse. Returns `text`. */
const char *map_spell(char text[MAP_SPELLING], unsigned glyph);
/* The code's character, or <NN> if that is unknown. */
void map_print_code(FILE *out, const code_map *map, unsigned code);

bool map_read(code_map *map, FILE *stream, const char *name, problem *why);
bool map_load(code_map *map, const char *path, problem *why);
void map_write(const code_map *map, FILE *stream);

/* Forgets what was inferred, and fills in the alphabets and digits whose known codes run in order.
 */
void map_infer(code_map *map);

/* Moves each glyph to its code. An unknown code shows its own number. */
void map_arrange(const code_map *map, const font *from, font *to);

#endif
