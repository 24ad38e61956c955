/* An oscilloscope's CSV of composite video, resampled to 27 MHz. */
#ifndef SIM_TV_SOURCE_SCOPE_H
#define SIM_TV_SOURCE_SCOPE_H

#include "formats/capture/capture.h"

/* Gives the first channel of `in` as a temporary .mv stream; or NULL. The caller sets the
 * capture's `name` and `why`, and finds any warnings in its `notes`. */
FILE *scope_convert(capture *file, FILE *in);

#endif
