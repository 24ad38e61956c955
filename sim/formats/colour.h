/* BT.601's luminance of a pixel, on the pixel's own scale. */
#ifndef SIM_FORMATS_COLOUR_H
#define SIM_FORMATS_COLOUR_H

#include <stdint.h>

static inline double rgb_luma(const uint8_t rgb[3]) {
    return 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
}

#endif
