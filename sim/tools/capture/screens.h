/* The screens that a capture draws, as grids of codes, and the codes that it uses. */
#ifndef SIM_TOOLS_CAPTURE_SCREENS_H
#define SIM_TOOLS_CAPTURE_SCREENS_H

#include "tools/capture/explain.h"

enum {
    MAX_SCREENS = 1000
};

typedef struct {
    picoseconds time; /* of its last change */
    uint8_t codes[OSD_ROWS][OSD_COLUMNS];
} code_grid;

typedef struct {
    osd_chip chip;
    unsigned glyphs;
    uint64_t uses[OSD_GLYPHS];
    code_grid now, kept[MAX_SCREENS];
    size_t count;
    bool too_many;
} screens;

void screens_start(screens *s, osd_type chip);
void screens_frame(screens *s, const bus_frame *frame, frame_effects effects);
void screens_end(screens *s);

/* With the text of each row beside it, unless `map` is NULL. */
void screens_print(const screens *s, const code_map *map, FILE *out);
/* Says what a map knows of the codes in use. */
void screens_tell_known(const screens *s, const code_map *map, FILE *out);

#endif
