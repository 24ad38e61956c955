#include "formats/image.h"

#include <png.h>
#include <stdlib.h>

/* The pixels, or NULL. */
static void *read_png(png_image *png, png_uint_32 format, FILE *stream, const char *name,
                      problem *why) {
    *png = (png_image){.version = PNG_IMAGE_VERSION};
    if (png_image_begin_read_from_stdio(png, stream)) {
        if (png->width > IMAGE_MAX_SIDE || png->height > IMAGE_MAX_SIDE) {
            png_image_free(png);
            fail_at(why, name, 0, "%u x %u pixels is past the limit of %d a side", png->width,
                    png->height, IMAGE_MAX_SIDE);
            return NULL;
        }
        png->format = format;
        png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB; /* libpng would take 16 bits as linear light */
        void *pixels = allocate((size_t)png->width * png->height, PNG_IMAGE_PIXEL_CHANNELS(format));
        if (png_image_finish_read(png, NULL, pixels, 0, NULL))
            return pixels;
        free(pixels);
    }
    fail_at(why, name, 0, "cannot read it as a PNG file: %s",
            feof(stream) ? "it is empty or cut short" : png->message);
    return NULL;
}

bool image_read(rgb_image *image, FILE *stream, const char *name, problem *why) {
    png_image png;
    void *pixels = read_png(&png, PNG_FORMAT_RGB, stream, name, why);
    *image = (rgb_image){png.width, png.height, pixels};
    return pixels != NULL;
}

bool image_read_rgba(rgba_image *image, FILE *stream, const char *name, problem *why) {
    png_image png;
    void *pixels = read_png(&png, PNG_FORMAT_RGBA, stream, name, why);
    *image = (rgba_image){png.width, png.height, pixels};
    return pixels != NULL;
}
