/* Reads any PNG file, for font sheets and frame grabs. */
#ifndef SIM_FORMATS_IMAGE_H
#define SIM_FORMATS_IMAGE_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    IMAGE_MAX_SIDE = 4096
};

typedef struct {
    unsigned width, height;
    uint8_t (*pixels)[3]; /* row by row; the caller frees it. Transparent reads as black. */
} rgb_image;

typedef struct {
    unsigned width, height;
    uint8_t (*pixels)[4]; /* the same, with the opacity last */
} rgba_image;

bool image_read(rgb_image *image, FILE *stream, const char *name, problem *why);
bool image_read_rgba(rgba_image *image, FILE *stream, const char *name, problem *why);

#endif
