/* Reads a font back from frame grabs of the screen in screen.h. */
#ifndef SIM_TOOLS_FONT_RECOVER_H
#define SIM_TOOLS_FONT_RECOVER_H

#include "formats/image.h"
#include "tools/font/screen.h"

/* Where the screen's dots lie along one direction of a grab, in pixels. */
typedef struct {
    double start, end; /* the outer edges of the first dot and the last */
    double blur;       /* the standard deviation of a Gaussian */
} grab_axis;

typedef struct {
    unsigned width, height;
    int columns; /* of cells, with the marks in the first and last */
    float *luma; /* row by row, 0 to 255 */
    grab_axis x, y;
    double dark, contrast; /* the background's level, and a dot's above it */
    double misfit;         /* the RMS of what the dots do not explain, as a share of the contrast */
} grab;

/* A first estimate of the geometry and levels from the marks, in locate.c. */
bool grab_locate(grab *g);

/* The evidence of all grabs so far. It starts zeroed. */
typedef struct {
    int columns; /* 0 for all; `osdsim identify` has a narrower screen */
    double weight;
    float sum[SCREEN_HEIGHT][SCREEN_WIDTH];
} recovery;

/* `g` receives what was measured. */
bool recovery_add(recovery *r, const rgb_image *image, const char *name, grab *g, problem *why);
/* Marks in `doubtful` each glyph with a dot that was a close call. */
void recovery_font(const recovery *r, font *out, bool doubtful[FONT_GLYPHS]);

#endif
