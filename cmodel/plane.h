/* The text plane: what the chip would draw on a line, if it had no sync or blanking to make room
 * for. The harness lays it over another design's output, wherever that design has its origin. */
#ifndef CMODEL_PLANE_H
#define CMODEL_PLANE_H

#include "lc747xx.h"

enum {
    OSD_PLANE_CLOCKS = 2040,
    OSD_OUTSIDE = 0xFF
};

/* What the picture depends on, beside the options, the registers and VRAM. */
typedef struct {
    bool internal, input_625, blink, ctrl2;
} osd_scene;

typedef struct {
    uint8_t level, hue;
    uint8_t column; /* or OSD_OUTSIDE */
} osd_dot;

typedef struct {
    int row;                        /* or OSD_OUTSIDE */
    int dot_row;                    /* within it */
    int dot_clocks;                 /* rounded up */
    bool has_colour;                /* a line background */
    osd_dot dots[OSD_PLANE_CLOCKS]; /* by clocks from the edge of sync */
} osd_plane_line;

/* Makes a chip whose registers were set directly ready to draw. It is then not fit to be clocked.
 * Returns its register bits. */
const osd_bits *osd_pose(osd_chip *chip, const osd_scene *scene);
/* Lines count from the text's origin. */
void osd_draw_line(osd_chip *chip, int line, osd_plane_line *drawn);

/* What a character's byte puts into VRAM, after a COMMAND1 with this AT. */
unsigned osd_cell_of(const osd_chip *chip, bool at, unsigned byte);

#endif
