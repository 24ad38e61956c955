/* The screen that shows every glyph of a chip's mask font at once.
 *
 * Codes run from 00 through columns 1 to 22 of each row. Columns 0 and 23 hold reversed spaces,
 * which are solid in any font, on the rows of SCREEN_MARK_ROWS. */
#ifndef SIM_TOOLS_FONT_SCREEN_H
#define SIM_TOOLS_FONT_SCREEN_H

#include "formats/font/font.h"
#include "lc747xx.h"

enum {
    SCREEN_MARK_ROWS = 0xA95, /* 0, 2, 4, 7, 9 and 11 */
    SCREEN_GLYPHS_PER_ROW = OSD_COLUMNS - 2,
    SCREEN_CODES = FONT_GLYPHS - 2, /* the space and the transparent code have no dots */
    SCREEN_WIDTH = OSD_COLUMNS * FONT_COLUMNS,
    SCREEN_HEIGHT = OSD_ROWS * FONT_ROWS
};

static inline bool screen_has_mark(unsigned row) {
    return SCREEN_MARK_ROWS >> row & 1;
}

/* A vector whose `send` lines are the bytes for a real chip. */
void screen_write(FILE *out, osd_type chip, bool pal);

#endif
