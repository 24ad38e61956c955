#include "trace/views.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* clang-format off */
#define ROW(in, name, ...) {.module = (in), .signal = (name), .style = __VA_ARGS__}
#define PIN(name) ROW(NULL, name, AS_HEX)

static const view_row serial[] = {
    PIN("CS"), PIN("SCLK"), PIN("SIN"),
    ROW("osd_serial", "count_q", AS_DECIMAL, "bits so far"),
    ROW("osd_serial", "byte_o", AS_HEX, "byte"),
    ROW("osd_serial", "valid_o", AS_HEX, "byte complete"),
    PIN("COMMAND"), PIN("VS1"), PIN("VP"), PIN("HS1"), PIN("HP"), PIN("BLK_mode"), PIN("DSPON"),
    {0}};

static const view_row vram[] = {
    PIN("CS"),
    ROW("osd_serial", "byte_o", AS_HEX, "byte"),
    PIN("COMMAND"), PIN("V"), PIN("H"), PIN("vram_write"),
    ROW("osd_vram", "write_address_i", AS_DECIMAL, "32 x row + column"),
    ROW("osd_vram", "write_data_i", AS_HEX, "attribute and code"),
    ROW("osd_vram", "cells_q[22]", AS_HEX, "row 0, column 22"),
    ROW("osd_vram", "cells_q[23]", AS_HEX, "row 0, column 23"),
    ROW("osd_vram", "cells_q[32]", AS_HEX, "row 1, column 0"),
    ROW("osd_vram", "cells_q[33]", AS_HEX, "row 1, column 1"),
    ROW("osd_vram", "read_i", AS_HEX, "read"),
    ROW("osd_vram", "read_address_i", AS_DECIMAL, "read address"),
    ROW("osd_vram", "read_data_o", AS_HEX, "read data"),
    {0}};

static const view_row characters[] = {
    ROW("osd_rows", "row_o", AS_DECIMAL, "row"),
    ROW("osd_rows", "dot_row_o", AS_DECIMAL, "row of dots"),
    ROW("osd_cells", "column_o", AS_DECIMAL, "column"),
    ROW("osd_cells", "dot_q", AS_DECIMAL, "dot"),
    ROW("osd_cells", "first_o", AS_HEX, "a cell begins"),
    ROW("osd_glyph", "cell_i", AS_HEX, "code"),
    ROW("osd_glyph", "font_row_o", AS_DECIMAL, "font row asked for"),
    ROW("osd_glyph", "own_q", AS_BITS, "its dots"),
    ROW("osd_glyph", "near_q", AS_BITS, "dots above or below"),
    ROW("osd_glyph", "pixel_o.dot", AS_HEX, "lit"),
    ROW("osd_glyph", "pixel_o.side", AS_HEX, "beside a dot"),
    ROW("osd_glyph", "pixel_o.near_by", AS_HEX, "over or under a dot"),
    PIN("CHA"), PIN("BLK"), PIN("LEVEL"), PIN("CVOUT"),
    {0}};

static const view_row dac[] = {
    PIN("CVOUT"), PIN("LEVEL"),
    ROW("osd_mixer", "zone_i", AS_HEX, "part of the line"),
    ROW("osd_dac", "level_i", AS_HEX, "level"),
    ROW("osd_dac", "chroma", AS_HEX, "has a subcarrier"),
    ROW("osd_dac", "phase_i", AS_CURVE, "its phase"),
    ROW("osd_dac", "cvout_o", AS_DECIMAL, "code, of 12 mV"),
    PIN("PASS"), PIN("PH"),
    {0}};

static const view_row slicer[] = {
    PIN("CVIN"),
    ROW("slicer_filter", "filtered_o", AS_SIGNED_CURVE, "filtered signal"),
    ROW("slicer_tracker", "level_q", AS_SIGNED_CURVE, "slicing level, times 64"),
    ROW("slicer_tracker", "strobe_q", AS_HEX, "sampling points"),
    ROW("slicer_tracker", "element_o", AS_SIGNED_CURVE, "samples, less the level"),
    ROW("slicer_framer", "kind_i", AS_HEX, "expected"),
    ROW("slicer_tracker", "armed_o", AS_HEX, "run-in seen"),
    ROW("slicer_framer", "data_q", AS_HEX, "framing code found"),
    ROW("slicer_framer", "byte_o", AS_HEX, "byte"),
    PIN("DAV"),
    {0}};

static const view views[] = {
    {"serial", "Serial decoder", "command:2", "1lines", 6000, 32000, serial},
    {"vram", "VRAM", "command:1", "3lines", 14000, 40000, vram},
    {"characters", "Character generator", "text", "4lines", 1000, 8000, characters},
    {"dac", "DAC levels", "text", "2lines", 17000, 32000, dac},
    {"slicer", "Slicer", "data", "1lines", 14000, 26000, slicer}};
/* clang-format on */

const view *view_find(const char *name, problem *why) {
    char names[128] = "";
    for (const view *v = views; v < views + COUNT_OF(views); v++) {
        if (strcasecmp(name, v->name) == 0)
            return v;
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", *names ? ", " : "",
                 v->name);
    }
    fail(why, "osdsim: --view: there is no view '%.40s', but: %s", name, names);
    return NULL;
}
