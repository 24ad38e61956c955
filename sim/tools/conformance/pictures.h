/* Frames for the page, and the marked difference of two. */
#ifndef SIM_TOOLS_CONFORMANCE_PICTURES_H
#define SIM_TOOLS_CONFORMANCE_PICTURES_H

#include "tv/monitor/monitor.h"

#include <jansson.h>

/* A data URI of a JPEG, `shrink` times smaller each way. A PNG of decoded colour is ten times as
 * large. */
json_t *picture_uri(const picture *image, int shrink);

/* Makes `model` a dim grey, with the pixels that differ marked and boxed. Returns their count. */
int picture_difference(const picture *design, picture *model);

#endif
