/* The television standards, from ITU-R BT.470 and BT.601, at 2 V from sync tip to white. The model
 * has a table of its own, so that each checks the other. */
#ifndef SIM_TV_STANDARDS_H
#define SIM_TV_STANDARDS_H

#include <stdbool.h>

#define CLOCK_HZ 27e6
#define CLOCKS_PER_US 27.0

#define PAL_HZ 4433618.75
#define NTSC_HZ (315e6 / 88)
#define PAL_M_HZ (CLOCK_HZ / LINE_CLOCKS_525 * 909 / 4)
#define PAL_N_HZ 3582056.25

enum {
    LINE_CLOCKS_625 = 1728,
    LINE_CLOCKS_525 = 1716,
    FIELD_CLOCKS_625 = 625 * LINE_CLOCKS_625 / 2
};

typedef struct {
    int frame_lines, line_clocks;
    int group_pulses;  /* in each group of equalising or broad pulses */
    int first_broad;   /* half lines from the start of line 1 */
    int first_picture; /* half lines from the first broad pulse */
    /* BT.601's picture, in a field. Lines count from the first broad pulse, and one more in
     * field 2. */
    int first_line, picture_lines, left_clocks;
    double equalising_us, broad_us, picture_from_us, picture_to_us;
    double sync_edge_us; /* from level to level */
    double sync_mv, black_mv, white_mv, mains_hz;
} scanning;

typedef struct {
    const char *name;
    const scanning *scan;
    bool interlaced, pal;
    double subcarrier_hz, burst_from_us, burst_cycles;
} video_standard;

extern const scanning LINES_625, LINES_525;

/* In any letter case; or NULL. */
const video_standard *standard_named(const char *name);

#endif
