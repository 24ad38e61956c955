#include "tv/monitor/movie.h"

#include "base/lanes.h"
#include "base/relay.h"
#include "tv/colour.h"
#include "tv/monitor/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LOOK_CLOCKS = 2 * FIELD_CLOCKS_625, /* a frame; the monitor holds three */
    EDGE_CLOCKS =
        32 *
        LINE_CLOCKS_625,    /* either side of a frame: its field syncs, and room for a slow tape */
    LATEST_CLOCKS = 2400000 /* a frame that began so long ago has been seen, if there was one */
};

typedef struct {
    int height;
    double clocks; /* of a frame */
    const char *tags;
} movie_format;

static const movie_format FORMAT_625 = {576, 625 * LINE_CLOCKS_625, "F25:1 It A12:11"},
                          FORMAT_525 = {480, 525 * LINE_CLOCKS_525, "F30000:1001 It A10:11"};

struct movie {
    FILE *stream;
    relay *samples; /* NULL except between the first feed and the end */
    _Atomic bool failed;

    /* The relay's thread. */
    monitor *tv;
    const movie_format *format; /* NULL until the header is written */
    uint64_t clock, next_look;
    double done_until; /* where the last frame written ends */
    picture image;
    uint8_t planes[3 * PICTURE_MAX_HEIGHT * PICTURE_WIDTH];
};

movie *movie_new(FILE *stream) {
    movie *film = allocate(1, sizeof *film);
    film->stream = stream;
    film->tv = monitor_new();
    film->next_look = LOOK_CLOCKS + EDGE_CLOCKS;
    return film;
}

void movie_free(movie *film) {
    if (film)
        monitor_free(film->tv);
    free(film);
}

bool movie_failed(const movie *film) {
    return film->failed;
}

static void write_header(movie *film, const movie_format *format) {
    film->format = format;
    fprintf(film->stream, "YUV4MPEG2 W%d H%d %s C444 XCOLORRANGE=LIMITED\n", PICTURE_WIDTH,
            format->height, format->tags);
}

/* BT.601's Y, Cb and Cr. */
WIDE static void convert_row(const uint8_t rgb[restrict PICTURE_WIDTH][3], uint8_t *restrict luma,
                             uint8_t *restrict blue, uint8_t *restrict red) {
    for (size_t x = 0; x < PICTURE_WIDTH; x++) {
        float y = (float)rgb_luma(rgb[x]);
        luma[x] = (uint8_t)(16.5F + y * (219.0F / 255));
        blue[x] = (uint8_t)(128.5F + ((float)rgb[x][2] - y) * (224.0F / 255 / (float)BLUE_SPAN));
        red[x] = (uint8_t)(128.5F + ((float)rgb[x][0] - y) * (224.0F / 255 / (float)RED_SPAN));
    }
}

static void write_frame(movie *film) {
    const picture *image = &film->image;
    const int height = film->format->height;
    const size_t plane = (size_t)height * PICTURE_WIDTH;
    uint8_t *to = film->planes;
    for (int row = 0; row < height; row++, to += PICTURE_WIDTH)
        convert_row(image->rgb[row * image->height / height], to, to + plane, to + 2 * plane);
    fputs("FRAME\n", film->stream);
    fwrite(film->planes, plane, 3, film->stream);
    fflush(film->stream);
    film->failed = ferror(film->stream);
}

static void write_dark_until(movie *film, double clock) {
    while (film->done_until + film->format->clocks <= clock) {
        memset(film->image.rgb, 0, sizeof film->image.rgb);
        write_frame(film);
        film->done_until += film->format->clocks;
    }
}

static void write_new_frames(movie *film) {
    problem ignored;
    const analysis *seen = monitor_analyse(film->tv, &ignored);
    for (int i = 1; seen && i < seen->field_count; i++) {
        const field *early = &seen->fields[i - 1], *late = &seen->fields[i];
        const double length = early->length * early->period;
        const double start = (double)film->clock - (double)seen->signal.count + early->start;
        if (start < film->done_until - length / 2 || !fields_pair(early, late) ||
            (early->second && !late->second))
            continue;
        if (!film->format)
            write_header(film, 2 * early->system->picture_lines == FORMAT_625.height ? &FORMAT_625
                                                                                     : &FORMAT_525);
        write_dark_until(film, start + length / 2);
        draw_frame(&seen->signal, early, late, &film->image);
        write_frame(film);
        film->done_until = start + 2 * length;
    }
}

/* While frames follow each other, it looks just after each, and at nothing older. */
static void take_samples(void *context, const int16_t *millivolts, size_t count) {
    movie *film = context;
    monitor_feed(film->tv, millivolts, count);
    film->clock += count;
    if (film->clock < film->next_look)
        return;
    film->next_look += LOOK_CLOCKS;
    write_new_frames(film);
    if (!film->format)
        return;
    const double since = (double)film->clock - film->done_until;
    if (since < film->format->clocks) {
        film->next_look = (uint64_t)(film->done_until + film->format->clocks) + EDGE_CLOCKS;
        monitor_forget(film->tv, (size_t)fmax(since + EDGE_CLOCKS, 0));
    }
    write_dark_until(film, (double)film->clock - LATEST_CLOCKS);
}

void movie_feed(movie *film, const int16_t *millivolts, size_t count) {
    if (!film->samples)
        film->samples = relay_new(take_samples, film);
    relay_feed(film->samples, millivolts, count);
}

void movie_end(movie *film) {
    if (film->samples)
        relay_end(film->samples);
    film->samples = NULL;
    write_new_frames(film);
    if (!film->format)
        write_header(film, &FORMAT_625);
    write_dark_until(film, (double)film->clock);
}
