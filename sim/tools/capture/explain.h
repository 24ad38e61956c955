/* Says what the bytes of a frame mean to a chip. */
#ifndef SIM_TOOLS_CAPTURE_EXPLAIN_H
#define SIM_TOOLS_CAPTURE_EXPLAIN_H

#include "formats/capture/capture.h"
#include "lc747xx.h"
#include "tools/font/map.h"

enum {
    SLICER_ADDRESS = OSD_I2C_ADDRESS
};

typedef struct {
    bool odd;          /* it holds something that a working host would not send */
    bool erases;       /* RAMERS */
    bool shows;        /* DSPON */
    size_t characters; /* the bytes after COMMAND1, which end the frame */
} frame_effects;

/* Prints the frame and its meaning to `out`, unless that is NULL. Without a map, codes are ASCII.
 */
frame_effects explain_frame(const bus_frame *frame, osd_type chip, const code_map *map, FILE *out);

/* One line on a register field's value, in meanings.c. */
void print_meaning(FILE *out, osd_type chip, const osd_field *field, unsigned value);
const char *command_title(unsigned command);

/* "1.250000 ms". Returns `text`. */
const char *format_time(char text[32], picoseconds time);

#endif
