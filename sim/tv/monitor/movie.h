/* Writes every frame of composite video as YUV4MPEG2, while the video goes by. The first frame sets
 * the size and rate. Frames of the other line system are rescaled, and time without any is dark. */
#ifndef SIM_TV_MONITOR_MOVIE_H
#define SIM_TV_MONITOR_MOVIE_H

#include "tv/monitor/monitor.h"

#include <stdio.h>

typedef struct movie movie;

/* The caller keeps `stream`, and leaves it alone until the end: a thread writes to it. */
movie *movie_new(FILE *stream);
void movie_free(movie *film);
bool movie_failed(const movie *film);

void movie_feed(movie *film, const int16_t *millivolts, size_t count);
/* Writes the frames that are still due. A movie that was fed needs it. */
void movie_end(movie *film);

#endif
