/* Looks for some text in a field of CVOUT. It looks everywhere, so a core with other latencies or
 * another trim passes too. */
#ifndef SIM_VECTOR_SIGHT_H
#define SIM_VECTOR_SIGHT_H

#include "check/watch/watch.h"
#include "lc747xx.h"

enum {
    SIGHT_LINES = 313,
    SIGHT_CLOCKS = 1800,
    SIGHT_DOTS = OSD_COLUMNS * OSD_GLYPH_COLUMNS
};

typedef struct {
    int columns; /* dots across */
    bool lit[OSD_GLYPH_ROWS][SIGHT_DOTS];
} dot_pattern;

/* For each sample at the characters' level, how long it lies flat there, up to 255 clocks. */
typedef struct {
    int lines;
    uint8_t flat[SIGHT_LINES][SIGHT_CLOCKS];
    bool could_be_video[SIGHT_LINES][SIGHT_CLOCKS]; /* white there tells nothing of the text */
} white_map;

typedef struct {
    bool valid;
    int line, clock; /* of the top left dot */
    int height;      /* lines a dot */
    double width;    /* clocks a dot */
} found_text;

/* From the last complete field. `level` is in millivolts. */
bool white_map_read(white_map *map, monitor *tv, const watch *input, int level, problem *why);

/* Dot for dot, at that size. The pattern needs a lit dot. With `for_sure`, each glyph must have one
 * that stands out from the video. */
found_text sight_exact(const white_map *map, const dot_pattern *text, int height, double width,
                       bool for_sure);

/* The forms in which text would count as seen. */
typedef struct {
    int least_height, most_height;
    double least_width, most_width;
    bool reversible; /* each cell by itself */
    int slack;       /* clocks that a line may stand off the others */
    int strays;      /* white dots too many, in a line */
} text_forms;

found_text sight_any(const white_map *map, const dot_pattern *text, const text_forms *forms);

#endif
