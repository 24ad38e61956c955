#include "monitor/movie.h"

#include "base/luma.h"
#include "monitor/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LOOK_CLOCKS = 1080000,  /* a frame of 625 lines; the monitor holds three */
    LATEST_CLOCKS = 2400000 /* a frame that began so long ago has been seen, if there was one */
};

typedef struct {
    int height;
    double clocks; /* of a frame */
    const char *tags;
} movie_format;

static const movie_format FORMAT_625 = {576, 625 * 1728, "F25:1 It A12:11"},
                          FORMAT_525 = {480, 525 * 1716, "F30000:1001 It A10:11"};

struct movie {
    FILE *stream;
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
    film->next_look = LOOK_CLOCKS + LOOK_CLOCKS / 16;
    return film;
}

void movie_free(movie *film) {
    if (film)
        monitor_free(film->tv);
    free(film);
}

FILE *movie_stream(const movie *film) {
    return film->stream;
}

static void write_header(movie *film, const movie_format *format) {
    film->format = format;
    fprintf(film->stream, "YUV4MPEG2 W%d H%d %s C444 XCOLORRANGE=LIMITED\n", PICTURE_WIDTH,
            format->height, format->tags);
}

/* BT.601's Y, Cb and Cr. */
static void write_frame(movie *film) {
    const int height = film->format->height;
    const size_t plane = (size_t)height * PICTURE_WIDTH;
    uint8_t *to = film->planes;
    for (int row = 0; row < height; row++)
        for (int x = 0; x < PICTURE_WIDTH; x++, to++) {
            const uint8_t *rgb = film->image.rgb[row * film->image.height / height][x];
            double y = rgb_luma(rgb);
            to[0] = (uint8_t)(16.5 + y * (219.0 / 255));
            to[plane] = (uint8_t)(128.5 + (rgb[2] - y) * (224.0 / 255 / 1.772));
            to[2 * plane] = (uint8_t)(128.5 + (rgb[0] - y) * (224.0 / 255 / 1.402));
        }
    fputs("FRAME\n", film->stream);
    fwrite(film->planes, plane, 3, film->stream);
    fflush(film->stream);
}

static void write_dark_until(movie *film, double clock) {
    memset(film->image.rgb, 0, sizeof film->image.rgb);
    while (film->done_until + film->format->clocks <= clock) {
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

void movie_feed(movie *film, const int16_t *millivolts, size_t count) {
    monitor_feed(film->tv, millivolts, count);
    film->clock += count;
    if (film->clock < film->next_look)
        return;
    film->next_look += LOOK_CLOCKS;
    write_new_frames(film);
    if (film->format)
        write_dark_until(film, (double)film->clock - LATEST_CLOCKS);
}

void movie_end(movie *film) {
    write_new_frames(film);
    if (!film->format)
        write_header(film, &FORMAT_625);
    write_dark_until(film, (double)film->clock);
}
