#include "formats/picture.h"

#include "base/outfile.h"

#include <errno.h>
#include <png.h>
#include <string.h>

bool picture_write_png(const picture *image, FILE *stream, problem *why) {
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = PICTURE_WIDTH,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    if (png_image_write_to_stdio(&png, stream, 0, image->rgb, 0, NULL))
        return true;
    return fail(why, "cannot write the PNG: %s", ferror(stream) ? strerror(errno) : png.message);
}

void picture_leave(const picture *image, const char *path, const char *what) {
    problem why;
    outfile file = {0};
    if (outfile_open(&file, path, ".png", &why) && picture_write_png(image, file.stream, &why) &&
        outfile_commit(&file, &why))
        fprintf(stderr, "  %s: %s\n", what, path);
    else
        fprintf(stderr, "  no %s: %s\n", what, why.text);
    outfile_discard(&file);
}
