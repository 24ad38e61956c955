/* Marks pixels of a picture in magenta, and draws a yellow box around them all. */
#ifndef SIM_FORMATS_MARKER_H
#define SIM_FORMATS_MARKER_H

#include "formats/picture.h"

/* Set `image`, and leave the rest zero. */
typedef struct {
    picture *image;
    bool any;
    int left, right, top, bottom;
} marker;

/* A place outside the picture is marked at its edge. */
void marker_mark(marker *m, int x, int y);
void marker_box(const marker *m);

#endif
