/* Puts a font's glyphs where a map says that the host expects them. */
#include "tools/font/map.h"

#include <string.h>

enum {
    DIGIT_ROWS = 5,
    DIGIT_COLUMNS = 3,
    DIGIT_TOP = 4,
    DIGIT_PITCH = 5
};

/* An octal digit for each row, from the top. */
static const uint16_t small_digits[16] = {075557, 026227, 071747, 071717, 055711, 074717,
                                          074757, 071111, 075757, 075717, 025755, 065656,
                                          034443, 065556, 074647, 074644};

static void draw_digit(font *f, unsigned code, unsigned digit, unsigned left) {
    for (unsigned row = 0; row < 2 * DIGIT_ROWS; row++)
        for (unsigned column = 0; column < DIGIT_COLUMNS; column++)
            if (small_digits[digit] >> (DIGIT_COLUMNS * (DIGIT_ROWS - row / 2) - 1 - column) & 1)
                font_set_dot(f, code, DIGIT_TOP + row, left + column);
}

void map_arrange(const code_map *map, const font *from, font *to) {
    memset(to, 0, sizeof *to);
    for (unsigned code = 0; code < map_codes(map); code++) {
        if (map->codes[code].source == MAP_UNKNOWN) {
            draw_digit(to, code, code / 16, 2);
            draw_digit(to, code, code % 16, 2 + DIGIT_PITCH);
        } else if (map->codes[code].glyph != ' ') {
            memcpy(to->rows[code], from->rows[map->codes[code].glyph], sizeof to->rows[code]);
        }
    }
}
