/* Compares a recorded screen, dot by dot, with what the model draws under each reading of the
 * guesses. The grabber's gain, black level, saturation and hue are fitted each time. */
#ifndef SIM_TOOLS_IDENTIFY_FIT_H
#define SIM_TOOLS_IDENTIFY_FIT_H

#include "tools/font/recover.h"
#include "tools/identify/plan.h"

#include <complex.h>

enum {
    FIT_WIDTH = PLAN_COLUMNS * OSD_GLYPH_COLUMNS,
    FIT_HEIGHT = OSD_ROWS * OSD_GLYPH_ROWS
};

/* A value for each dot of the screens' area, on a scale of 255. */
typedef struct {
    float luma[FIT_HEIGHT][FIT_WIDTH];
    float complex chroma[FIT_HEIGHT][FIT_WIDTH];
} dot_picture;

/* What all screens of one chip and one grabber share. */
typedef struct {
    plan plan;
    grab geometry;
    font glyphs;
} fit_bench;

typedef enum {
    UNSEEN,
    LIKELY,
    SURE
} certainty;

typedef struct {
    uint32_t reading; /* the alternatives that fit best */
    certainty of_bit[32];
    unsigned misfits;                 /* patches that even those do not explain */
    unsigned worst_row, worst_column; /* in cells of normal size */
    double likeness;                  /* the correlation of the brightness, recorded and drawn */
    double black;                     /* the recording's level for blanking */
} fit_result;

void fit_observe(const fit_bench *b, const rgb_image *image, dot_picture *seen);
/* `known` holds the alternatives that other screens have shown, and `open` those to try. */
fit_result fit_screen(const fit_bench *b, screen_kind screen, const dot_picture *seen,
                      uint32_t known, uint32_t open);

#endif
