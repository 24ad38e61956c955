/* Colour as ITU-R BT.601 and BT.470 have it. Each value is on the scale of its pixel. */
#ifndef SIM_TV_COLOUR_H
#define SIM_TV_COLOUR_H

#include <stdint.h>

#define LUMA_RED 0.299
#define LUMA_GREEN 0.587
#define LUMA_BLUE 0.114
/* Composite video has U = U_WEIGHT (B - Y), and V = V_WEIGHT (R - Y). */
#define U_WEIGHT 0.493
#define V_WEIGHT 0.877
/* Digital video has Cb = (B - Y) / BLUE_SPAN, and Cr = (R - Y) / RED_SPAN. */
#define BLUE_SPAN 1.772
#define RED_SPAN 1.402

static inline double luma_of(double red, double green, double blue) {
    return LUMA_RED * red + LUMA_GREEN * green + LUMA_BLUE * blue;
}

static inline double rgb_luma(const uint8_t rgb[3]) {
    return luma_of(rgb[0], rgb[1], rgb[2]);
}

#endif
