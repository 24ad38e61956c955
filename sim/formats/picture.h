/* A frame as a television shows it, and its PNG file. */
#ifndef SIM_FORMATS_PICTURE_H
#define SIM_FORMATS_PICTURE_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    PICTURE_WIDTH = 720,
    PICTURE_MAX_HEIGHT = 576
};

typedef struct {
    int height; /* 576 or 480 */
    uint8_t rgb[PICTURE_MAX_HEIGHT][PICTURE_WIDTH][3];
} picture;

/* The caller keeps `stream`. The problem gives the cause alone. */
bool picture_write_png(const picture *image, FILE *stream, problem *why);
/* Writes an output that nobody asked for, and says so on standard error, or why not. */
void picture_leave(const picture *image, const char *path, const char *what);

#endif
