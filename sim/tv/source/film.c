#include "tv/source/film.h"

#include "base/lines.h"
#include "formats/image.h"
#include "formats/y4m.h"
#include "tv/colour.h"

#include <math.h>
#include <stb/stb_image_resize.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_ROWS = 576,
    CHROMA_SAMPLES = 144, /* across; they carry about 1.3 MHz, as the standards' U and V do */
    PNG_FIRST_BYTE = 0x89,
    WHOLE_FRAME = -1
};

struct film {
    char *name;
    y4m file; /* a PNG is held as one frame of full range, without a stream */
    uint8_t *planes;

    uint64_t shown; /* the frame in `planes` */
    int field;      /* in `scaled`: 0 for the top one, 1 for the bottom one, or WHOLE_FRAME */
    int rows;       /* of `scaled`; 0 before the first picture */
    bool warned;
    uint8_t scaled[3][MOST_ROWS][FILM_CLOCKS];
    uint8_t narrow[MOST_ROWS * CHROMA_SAMPLES];
};

static uint8_t to_byte(double value) {
    return (uint8_t)fmin(value + 0.5, 255);
}

/* What is transparent shows black. */
static bool read_png(film *f, FILE *stream, problem *why) {
    rgba_image image;
    if (!image_read_rgba(&image, stream, f->name, why))
        return false;
    const int width = (int)image.width, height = (int)image.height;
    const size_t plane = (size_t)image.width * image.height;
    f->file = (y4m){width, height, width, height, .full_range = true, .frames = 1};
    f->planes = allocate(3, plane);
    for (size_t i = 0; i < plane; i++) {
        const uint8_t *p = image.pixels[i];
        double alpha = p[3] / 255.0, y = rgb_luma(p);
        f->planes[i] = to_byte(alpha * y);
        f->planes[plane + i] = to_byte(128 + alpha * (p[2] - y) / BLUE_SPAN);
        f->planes[2 * plane + i] = to_byte(128 + alpha * (p[0] - y) / RED_SPAN);
    }
    free(image.pixels);
    return true;
}

film *film_open(const char *path, const char *name, problem *why) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
        fail_at(why, name, 0, "a picture is read twice, so it must be a file and not a pipe");
        return NULL;
    }
    FILE *stream = open_input(path, why);
    if (!stream)
        return NULL;
    film *f = allocate(1, sizeof *f);
    f->name = copy_text(name);
    bool png = ungetc(getc(stream), stream) == PNG_FIRST_BYTE;
    bool good = png ? read_png(f, stream, why) : y4m_open(&f->file, stream, name, why);
    if (png)
        close_input(stream);
    else if (good)
        f->planes = allocate(f->file.frame_bytes, 1);
    if (good)
        return f;
    film_free(f);
    return NULL;
}

void film_free(film *pictures) {
    if (!pictures)
        return;
    close_input(pictures->file.stream);
    free(pictures->planes);
    free(pictures->name);
    free(pictures);
}

/* Catmull-Rom leaves a direction alone that is not scaled. */
static void resize(const uint8_t *from, int width, int height, int field, uint8_t *to,
                   int new_width, int new_height) {
    const bool split = field != WHOLE_FRAME && height > 1;
    stbir_resize_uint8_generic(
        from + (split ? field * width : 0), width, split ? (height + 1 - field) / 2 : height,
        width << split, to, new_width, new_height, 0, 1, STBIR_ALPHA_CHANNEL_NONE, 0,
        STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM, STBIR_COLORSPACE_LINEAR, NULL);
}

static void load(film *f, uint64_t frame) {
    if (f->file.stream && !y4m_read(&f->file, frame, f->planes) && !f->warned) {
        fprintf(stderr, "%s: warning: the file has changed during the run\n", f->name);
        f->warned = true;
    }
    f->shown = frame;
    f->rows = 0;
}

static void scale(film *f, int field, int rows) {
    const y4m *in = &f->file;
    f->field = field;
    f->rows = rows;
    resize(f->planes, in->width, in->height, field, f->scaled[0][0], FILM_CLOCKS, rows);
    const uint8_t *chroma = f->planes + in->width * in->height;
    for (int i = 1; i < 3; i++, chroma += in->chroma_width * in->chroma_height) {
        if (!in->chroma_width) {
            memset(f->scaled[i], 128, sizeof f->scaled[i]);
            continue;
        }
        resize(chroma, in->chroma_width, in->chroma_height, field, f->narrow, CHROMA_SAMPLES, rows);
        resize(f->narrow, CHROMA_SAMPLES, rows, WHOLE_FRAME, f->scaled[i][0], FILM_CLOCKS, rows);
    }
}

/* An interlaced film is shown a field at a time, so that scaling never mixes two moments. The
 * raster has its top field first, so a film of the other order moves up by a line. */
void film_draw(film *pictures, double seconds, int row, int rows, film_row *out) {
    const y4m *in = &pictures->file;
    const double place = seconds * in->rate;
    const uint64_t frame = (uint64_t)fmin(place, (double)(in->frames - 1));
    if (frame != pictures->shown || !pictures->rows)
        load(pictures, frame);
    int field = WHOLE_FRAME;
    if (in->order != Y4M_PROGRESSIVE) {
        const bool later = place < (double)in->frames ? place - (double)frame >= 0.5 : row % 2;
        const bool bottom_first = in->order == Y4M_BOTTOM_FIRST;
        field = later != bottom_first;
        rows /= 2;
        row = (row + bottom_first) / 2 < rows ? (row + bottom_first) / 2 : rows - 1;
    }
    if (field != pictures->field || rows != pictures->rows)
        scale(pictures, field, rows);
    const int black = in->full_range ? 0 : 16, range = in->full_range ? 255 : 219;
    const float chroma = in->full_range ? 255 : 224;
    const float u = (float)U_WEIGHT * (float)BLUE_SPAN / chroma,
                v = (float)V_WEIGHT * (float)RED_SPAN / chroma;
    for (int x = 0; x < FILM_CLOCKS; x++) {
        const int luma = pictures->scaled[0][row][x] - black;
        out->y[x] = (float)(luma < 0 ? 0 : luma > range ? range : luma) / (float)range;
        out->u[x] = (float)(pictures->scaled[1][row][x] - 128) * u;
        out->v[x] = (float)(pictures->scaled[2][row][x] - 128) * v;
    }
}
