/* Where the chip is in its picture, for debuggers and reports. */
#include "model.h"

enum {
    FIRST_SHOWN_H = OSD_FIRST_DOT_H + OSD_PIXEL_DELAY_CLOCKS + 2 /* after the mix and the output */
};

bool osd_locate(const osd_chip *chip, osd_place *place) {
    const osd_text_line *line = &chip->state.text.line;
    int clocks = chip->state.raster.h - FIRST_SHOWN_H - chip->desc.h_trim;
    int x = clocks * line->step / OSD_STEP_TURN - line->indent_dots;
    if (line->step == 0 || clocks < 0 || x < 0)
        return false;
    x /= line->size;
    if (place)
        *place =
            (osd_place){line->row, x / OSD_GLYPH_COLUMNS, line->dot_row, x % OSD_GLYPH_COLUMNS};
    return x / OSD_GLYPH_COLUMNS < OSD_COLUMNS;
}

bool osd_input_has_sync(const osd_chip *chip) {
    return osd_locked(chip) && chip->state.sync.tip;
}
