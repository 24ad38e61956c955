/* A PNG or a .y4m for the video source, stretched over BT.601's 720 pixels and all picture lines.
 */
#ifndef SIM_TV_SOURCE_FILM_H
#define SIM_TV_SOURCE_FILM_H

#include "base/error.h"

enum {
    FILM_CLOCKS = 1440
};

/* Black is 0 and white is 1; U and V are those of BT.470. */
typedef struct {
    float y[FILM_CLOCKS], u[FILM_CLOCKS], v[FILM_CLOCKS];
} film_row;

typedef struct film film;

/* `name` is for messages. NULL, with the cause, if the file is not whole. */
film *film_open(const char *path, const char *name, problem *why);
void film_free(film *pictures);

/* A row of the picture that shows at that time, out of `rows`. The last picture stays. */
void film_draw(film *pictures, double seconds, int row, int rows, film_row *out);

#endif
