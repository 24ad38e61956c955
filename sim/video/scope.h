/* An oscilloscope's CSV of composite video, resampled to 27 MHz. */
#ifndef SIM_VIDEO_SCOPE_H
#define SIM_VIDEO_SCOPE_H

#include "base/error.h"

#include <stdio.h>

/* Gives its first channel as a temporary .mv stream; or NULL. */
FILE *scope_convert(const char *path, problem *why);

#endif
