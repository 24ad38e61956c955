/* Reads YUV4MPEG2 with 8 bits a sample, as `man 5 yuv4mpeg` of mjpegtools defines it. */
#ifndef SIM_FORMATS_Y4M_H
#define SIM_FORMATS_Y4M_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    Y4M_MAX_SIDE = 8192,
    Y4M_MAX_HEADER = 1024
};

typedef enum {
    Y4M_PROGRESSIVE,
    Y4M_TOP_FIRST,
    Y4M_BOTTOM_FIRST
} y4m_order;

typedef struct {
    int width, height;
    int chroma_width, chroma_height; /* 0 without colour */
    bool full_range;
    double rate; /* frames a second */
    size_t frame_bytes;
    uint64_t frames;
    y4m_order order; /* of the fields; in a mixed film, those of the frame last read */
    bool mixed;

    FILE *stream;
    long first_frame;
    uint64_t next; /* the frame at which the stream stands */
} y4m;

/* Reads the header and walks over all frames, so that a cut file is refused at once. The caller
 * keeps `stream`, which must be able to seek. */
bool y4m_open(y4m *file, FILE *stream, const char *name, problem *why);
/* Gives Y, Cb and Cr in `frame_bytes`. False if the file has changed since it was opened. */
bool y4m_read(y4m *file, uint64_t frame, uint8_t *planes);

#endif
