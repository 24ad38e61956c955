/* Everything that the `video` commands set. The stages of the source only read it. */
#ifndef SIM_TV_SOURCE_SETTINGS_H
#define SIM_TV_SOURCE_SETTINGS_H

#include "formats/t42.h"
#include "tv/source/film.h"

#include <stdint.h>

#define SOURCE_HZ 27e6
#define SOURCE_CLOCKS_PER_US 27.0

enum {
    MAX_FRAME_LINES = 625,
    VPS_BYTES = 13,
    VPS_FIRST_BYTE = 3,
    WSS_BITS = 14,
    RUN_IN_BITS = 16,
    FRAMING_CODE = 0xE4, /* first bit on air at the left */
    MAX_ECHO_US = 30,
    MAX_SHIFT_US = 10 /* of jitter, and of the head switch */
};

typedef struct {
    int frame_lines, line_clocks;
    int group_pulses;                   /* in each group of equalising or broad pulses */
    int first_broad;                    /* half lines from the start of line 1 */
    int first_picture;                  /* half lines from the first broad pulse */
    int film_top, film_rows, film_left; /* BT.601: in half lines as above, rows, and clocks */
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

typedef enum {
    PATTERN_BARS,
    PATTERN_BLACK,
    PATTERN_GREY,
    PATTERN_WHITE,
    PATTERN_RAMP,
    PATTERN_MULTIBURST
} video_pattern;

typedef struct {
    bool on, copy_protection;
    const video_standard *standard;
    video_pattern pattern; /* black under a film */
    film *pictures;        /* or NULL */

    /* Impairments. Whole numbers are doubles too, so that one table of commands sets them all. */
    double seed, offset_mv, gain_db, hum_mv, echo_us, echo_percent;
    double noise_db, lowpass_mhz; /* infinite when off */
    double rate_percent, jitter_us, head_switch_us, dropouts;
    double unserrated_us, unserrated_lines; /* no lines: the standard's field sync */

    /* Data lines */
    bool vps_on, wss_on;
    uint8_t vps[VPS_BYTES];
    unsigned vps_errors; /* bit N stands for byte N */
    unsigned wss, framing;
    double run_in_bits;
    t42_packets teletext;
    bool has_packet[MAX_FRAME_LINES + 1];
    uint8_t packet[MAX_FRAME_LINES + 1][T42_PACKET_BYTES];
} video_settings;

/* What a command does to the running source, beyond its settings. */
typedef struct {
    bool restart_raster, restart_teletext, restart_noise, restart_film;
} command_effect;

void settings_init(video_settings *settings);
/* A command that fails changes nothing. */
bool settings_command(video_settings *settings, int count, const char *const words[],
                      const char *folder, command_effect *effect, problem *why);

/* NULL if there is none of that name. */
const video_standard *standard_named(const char *name);

#endif
