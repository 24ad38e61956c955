/* Data lines: VPS (EN 300 231), WSS (EN 300 294) and teletext (EN 300 706). */
#include "tv/source/draw.h"

#include <math.h>
#include <stdlib.h>

static const double ELEMENT_CLOCKS = CLOCK_HZ / 5e6; /* of VPS and WSS */
static const double ELEMENT_PER_WHITE = 5.0 / 7;
static const double VPS_FROM_US = 12.5, WSS_FROM_US = 11;
static const uint32_t VPS_LEAD_IN = 0xAAAA8A99, WSS_RUN_IN = 0x1F1C71C7, WSS_START = 0x1E3C1F;

static const double TELETEXT_PER_WHITE = 0.66;
static const double TELETEXT_ROLL_OFF = 0.44; /* the spectrum ends at 5 MHz */
enum {
    STEPS_PER_CLOCK = 37, /* 6.9375 Mbit/s is 37/144 of 27 MHz */
    /* The 13th bit of the run-in has its centre 12 us after the sync edge. */
    FIRST_BIT_STEP = (LEAD_CLOCKS + 12 * 27) * STEPS_PER_CLOCK - 12 * TELETEXT_PULSE_STEPS,
    SPOILT_BIT = 4 /* the one that `vps-error` spoils in a byte */
};

typedef struct {
    float *mv;
    double at, height_mv; /* `at` is the start of the next element, in clocks */
} element_pen;

static element_pen start_elements(const video_settings *set, double from_us, float *mv) {
    return (element_pen){mv, LEAD_CLOCKS + from_us * CLOCKS_PER_US,
                         set->standard->scan->white_mv * ELEMENT_PER_WHITE};
}

/* Sine-squared pulses, one element wide at half height. The highest bit goes first. */
static void put_elements(element_pen *pen, uint32_t elements, int count) {
    while (count--) {
        double centre = pen->at + ELEMENT_CLOCKS / 2;
        for (int i = (int)ceil(centre - ELEMENT_CLOCKS);
             (elements >> count & 1) && i < centre + ELEMENT_CLOCKS; i++)
            pen->mv[i] +=
                (float)(pen->height_mv * (1 + cos(M_PI * (i - centre) / ELEMENT_CLOCKS)) / 2);
        pen->at += ELEMENT_CLOCKS;
    }
}

void draw_vps(const video_settings *set, float mv[DRAWN_CLOCKS]) {
    element_pen pen = start_elements(set, VPS_FROM_US, mv);
    put_elements(&pen, VPS_LEAD_IN, 32);
    for (int i = 0; i < VPS_BYTES; i++) {
        for (int bit = 7; bit >= 0; bit--) {
            unsigned spoilt = bit == SPOILT_BIT && (set->vps_errors >> (VPS_FIRST_BYTE + i) & 1);
            put_elements(&pen, (set->vps[i] >> bit & 1 ? 2U : 1U) ^ spoilt, 2);
        }
    }
}

void draw_wss(const video_settings *set, float mv[DRAWN_CLOCKS]) {
    element_pen pen = start_elements(set, WSS_FROM_US, mv);
    put_elements(&pen, WSS_RUN_IN, 29);
    put_elements(&pen, WSS_START, 24);
    for (int bit = 0; bit < WSS_BITS; bit++)
        put_elements(&pen, set->wss >> bit & 1 ? 070 : 007, 6);
}

void teletext_pulse_init(teletext_pulse *pulse) {
    pulse->height[0] = 1;
    for (size_t i = 1; i < COUNT_OF(pulse->height); i++) {
        double bits = (double)i / TELETEXT_PULSE_STEPS, edge = 2 * TELETEXT_ROLL_OFF * bits;
        pulse->height[i] =
            (float)(sin(M_PI * bits) / (M_PI * bits) * cos(M_PI / 2 * edge) / (1 - edge * edge));
    }
}

static bool teletext_bit(const video_settings *set, const uint8_t *packet, int bit) {
    if (bit < RUN_IN_BITS)
        return bit % 2 == 0 && bit >= RUN_IN_BITS - set->run_in_bits;
    bit -= RUN_IN_BITS;
    if (bit < 8)
        return set->framing >> (7 - bit) & 1;
    return packet[bit / 8 - 1] >> bit % 8 & 1;
}

void draw_teletext(const video_settings *set, const teletext_pulse *pulse,
                   const uint8_t packet[T42_PACKET_BYTES], float mv[DRAWN_CLOCKS]) {
    const int reach = (int)COUNT_OF(pulse->height);
    float height_mv = (float)(set->standard->scan->white_mv * TELETEXT_PER_WHITE);
    for (int bit = 0; bit < RUN_IN_BITS + 8 + 8 * T42_PACKET_BYTES; bit++) {
        if (!teletext_bit(set, packet, bit))
            continue;
        int centre = FIRST_BIT_STEP + bit * TELETEXT_PULSE_STEPS;
        for (int i = (centre - reach) / STEPS_PER_CLOCK + 1; i * STEPS_PER_CLOCK < centre + reach;
             i++)
            mv[i] += height_mv * pulse->height[abs(i * STEPS_PER_CLOCK - centre)];
    }
}
