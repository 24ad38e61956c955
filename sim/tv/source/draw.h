/* Draws the parts of one line, in millivolts above blanking, at the nominal line rate. */
#ifndef SIM_TV_SOURCE_DRAW_H
#define SIM_TV_SOURCE_DRAW_H

#include "tv/source/settings.h"

enum {
    LEAD_CLOCKS = 20, /* a drawn line starts in the front porch, this long before its sync edge */
    DRAWN_CLOCKS =
        LINE_CLOCKS_625 /* the longer system's line; the shorter one's ends in blanking */
};

typedef enum {
    SYNC_NONE,
    SYNC_LINE,
    SYNC_EQUALISING,
    SYNC_BROAD
} sync_kind;

/* What a line holds, in bytes so that two compare with memcmp. A field has about ten shapes. */
typedef struct {
    uint8_t sync[2], picture[2]; /* by half line */
    uint8_t burst, copy_protection;
} line_shape;

typedef struct {
    float y[DRAWN_CLOCKS], u[DRAWN_CLOCKS], v[DRAWN_CLOCKS];
    float range[DRAWN_CLOCKS]; /* from black to white, where the picture shows */
} line_components;

/* draw_shape.c */
void draw_shape(const video_settings *set, line_shape shape, line_components *out);

/* draw_data.c: each adds to `mv`. */
void draw_vps(const video_settings *set, float mv[DRAWN_CLOCKS]);
void draw_wss(const video_settings *set, float mv[DRAWN_CLOCKS]);

enum {
    TELETEXT_PULSE_BITS = 5,   /* on each side of its centre */
    TELETEXT_PULSE_STEPS = 144 /* a bit; a clock is then exactly 37 steps */
};

typedef struct {
    float height[TELETEXT_PULSE_BITS * TELETEXT_PULSE_STEPS]; /* from the centre outwards */
} teletext_pulse;

void teletext_pulse_init(teletext_pulse *pulse);
void draw_teletext(const video_settings *set, const teletext_pulse *pulse,
                   const uint8_t packet[T42_PACKET_BYTES], float mv[DRAWN_CLOCKS]);

#endif
