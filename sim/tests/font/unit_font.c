/* What the vector language and the chips rely on in the built-in font. */
#include "formats/font/file.h"
#include "tests/check.h"

#include <string.h>

int main(void) {
    static const unsigned blank[] = {' ', 0x7E, 0x7F, 0xFE, 0xFF};
    font f;
    font_default(&f);
    for (size_t i = 0; i < COUNT_OF(blank); i++)
        CHECK(font_is_blank(&f, blank[i]));
    for (unsigned code = '!'; code <= '}'; code++) {
        unsigned twins = 0, columns = 0;
        for (unsigned other = ' '; other < code; other++)
            twins += memcmp(f.rows[code], f.rows[other], sizeof f.rows[code]) == 0;
        for (unsigned row = 0; row < FONT_ROWS; row++)
            columns |= f.rows[code][row];
        CHECK_EQUAL(twins, 0);
        /* The border needs the outermost dots. */
        CHECK_EQUAL((columns & 0x801) | f.rows[code][0] | f.rows[code][FONT_ROWS - 1], 0);
    }
    CHECK(font_dot(&f, 'L', 1, 1) && !font_dot(&f, 'L', 1, 10) && font_dot(&f, 'L', 14, 10));
    return check_status();
}
