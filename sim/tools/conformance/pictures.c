#include "tools/conformance/pictures.h"

#include "formats/marker.h"

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

enum {
    QUALITY = 80,
    VISIBLE = 8 /* of 255: what the monitor's rounding cannot explain */
};

static void shrink_row(const picture *image, int y, int shrink, uint8_t row[PICTURE_WIDTH][3]) {
    for (int x = 0; x < PICTURE_WIDTH / shrink; x++)
        for (int c = 0; c < 3; c++) {
            int sum = 0;
            for (int i = 0; i < shrink * shrink; i++)
                sum += image->rgb[y * shrink + i / shrink][x * shrink + i % shrink][c];
            row[x][c] = (uint8_t)(sum / (shrink * shrink));
        }
}

json_t *picture_uri(const picture *image, int shrink) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &bytes, &size);
    jpeg.image_width = (JDIMENSION)(PICTURE_WIDTH / shrink);
    jpeg.image_height = (JDIMENSION)(image->height / shrink);
    jpeg.input_components = 3;
    jpeg.in_color_space = JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, QUALITY, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < image->height / shrink; y++) {
        uint8_t row[PICTURE_WIDTH][3];
        shrink_row(image, y, shrink, row);
        jpeg_write_scanlines(&jpeg, (JSAMPROW[]){*row}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    g_autofree char *base64 = g_base64_encode(bytes, size);
    json_t *uri = json_sprintf("data:image/jpeg;base64,%s", base64);
    free(bytes);
    return uri;
}

int picture_difference(const picture *design, picture *model) {
    marker marks = {.image = model};
    int count = 0;
    for (int y = 0; y < model->height; y++)
        for (int x = 0; x < PICTURE_WIDTH; x++) {
            uint8_t *rgb = model->rgb[y][x];
            bool differs = y >= design->height;
            for (int c = 0; c < 3; c++)
                differs |= abs(design->rgb[y][x][c] - rgb[c]) >= VISIBLE;
            rgb[0] = rgb[1] = rgb[2] = (uint8_t)((3 * rgb[0] + 6 * rgb[1] + rgb[2]) / 20);
            if (differs)
                marker_mark(&marks, x, y);
            count += differs;
        }
    marker_box(&marks);
    return count;
}
