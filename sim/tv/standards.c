#include "tv/standards.h"

#include "base/error.h"

#include <strings.h>

#define IRE_MV (2000.0 / 140)

const scanning LINES_625 = {.frame_lines = 625,
                            .line_clocks = LINE_CLOCKS_625,
                            .group_pulses = 5,
                            .first_broad = 0,
                            .first_picture = 45,
                            .first_line = 22,
                            .picture_lines = 288,
                            .left_clocks = 264,
                            .equalising_us = 2.35,
                            .broad_us = 27.3,
                            .picture_from_us = 10.5,
                            .picture_to_us = 62.5,
                            .sync_edge_us = 0.34,
                            .sync_mv = 600,
                            .black_mv = 0,
                            .white_mv = 1400,
                            .mains_hz = 50};

const scanning LINES_525 = {.frame_lines = 525,
                            .line_clocks = LINE_CLOCKS_525,
                            .group_pulses = 6,
                            .first_broad = 6,
                            .first_picture = 34,
                            .first_line = 19,
                            .picture_lines = 240,
                            .left_clocks = 244,
                            .equalising_us = 2.3,
                            .broad_us = 27.1,
                            .picture_from_us = 9.4,
                            .picture_to_us = 62.06,
                            .sync_edge_us = 0.24,
                            .sync_mv = 40 * IRE_MV,
                            .black_mv = 7.5 * IRE_MV,
                            .white_mv = 100 * IRE_MV,
                            .mains_hz = 60};

static const video_standard STANDARDS[] = {
    {"pal", &LINES_625, true, true, PAL_HZ, 5.6, 10},
    {"ntsc", &LINES_525, true, false, NTSC_HZ, 5.3, 9},
    {"pal-m", &LINES_525, true, true, PAL_M_HZ, 5.8, 9},
    {"pal-n", &LINES_625, true, true, PAL_N_HZ, 5.6, 9},
    {"ntsc-443", &LINES_525, true, false, PAL_HZ, 5.3, 11},
    {"pal-60", &LINES_525, true, true, PAL_HZ, 5.6, 10},
    {"288p", &LINES_625, false, true, PAL_HZ, 5.6, 10},
    {"240p", &LINES_525, false, false, NTSC_HZ, 5.3, 9},
};

const video_standard *standard_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(STANDARDS); i++)
        if (!strcasecmp(name, STANDARDS[i].name))
            return &STANDARDS[i];
    return NULL;
}
