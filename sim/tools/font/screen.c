#include "tools/font/screen.h"

enum {
    INTERNAL_SYNC = 1,
    CENTRED_HP = 35,
    CENTRED_VP_625 = 16,
    CENTRED_VP_525 = 6
};

static void write_glyphs(FILE *out, unsigned glyphs) {
    for (unsigned row = 0, code = 0; code < glyphs - 2; row++) {
        fprintf(out, "send %02X 01 90", 0x80 | row);
        for (unsigned i = 0; i < SCREEN_GLYPHS_PER_ROW && code < glyphs - 2; i++)
            fprintf(out, " %02X", code++);
        putc('\n', out);
    }
}

/* With seven code bits, FE is the space 7E with its attribute; the others take that from the 91. */
static void write_marks(FILE *out, osd_type chip) {
    for (unsigned row = 0; row < OSD_ROWS; row++)
        for (unsigned side = 0; side < 2 && screen_has_mark(row); side++)
            fprintf(out, "send %02X %02X %s FE\n", 0x80 | row, side * (OSD_COLUMNS - 1),
                    osd_chips[chip].glyphs < OSD_GLYPHS ? "90" : "91");
}

void screen_write(FILE *out, osd_type chip, bool pal) {
    unsigned standard = osd_system_command(chip, pal ? OSD_PAL : OSD_NTSC) >> 8 | INTERNAL_SYNC;
    fprintf(out,
            "# Every glyph on one screen, for 'osdsim font recover'.\n"
            "# Each send is one chip-select frame, least significant bit first.\n"
            "chip %s\n"
            "send C1  # SYSRST\n"
            "send C4 00  # RAMERS\n"
            "wait 1 ms\n"
            "send %02X 1B  # internal sync, %s; the darkest background, without colour\n"
            "send A0 %02X  # VP; add 40 to the second byte for a crystal of 4fsc\n"
            "send B0 %02X  # HP\n",
            osd_type_name(chip), standard, pal ? "PAL" : "NTSC",
            pal ? CENTRED_VP_625 : CENTRED_VP_525, CENTRED_HP);
    write_glyphs(out, osd_chips[chip].glyphs);
    fputs("# The marks\n", out);
    write_marks(out, chip);
    fputs("send C0 03  # RV, DSPON\nwait 4 fields\n", out);
}
