/* Runs a stretch of the quiet clocks of quiet.c part by part, rather than clock by clock. */
#include "coast.h"

#include "fast.h"

#include <string.h>

enum {
    KINDS = 2 * OSD_PIXEL_NEAR /* of pixel */
};

/* How many clocks leave the logic pins as they are. */
static int steady_clocks(const osd_chip *chip, const uint32_t *pins, int count) {
    const uint32_t logic = osd_bus_pins(chip, osd_has(chip)->inputs & ~(uint32_t)OSD_CVIN);
    uint32_t moved = 0;
    for (int i = 0; i < count; i++)
        moved |= pins[i] ^ chip->state.pins[0];
    int clocks = moved & logic ? 0 : count;
    while (clocks < count && !((pins[clocks] ^ chip->state.pins[0]) & logic))
        clocks++;
    return clocks;
}

/* Runs sync.c for up to `count` clocks, ending before the separated sync moves. Returns how many.
 */
static int separate(osd_chip *chip, const uint32_t *pins, int count) {
    osd_sync *s = &chip->state.sync;
    const int level = osd_slicing_level(chip), period = chip->state.settings.sampling_clocks;
    /* It stays while the smoothed level, less `from`, is under `span`. */
    const unsigned from = s->low || chip->desc.synin_logic ? 0 : (unsigned)level;
    const unsigned span = s->low && !chip->desc.synin_logic ? (unsigned)level : INT32_MAX;
    int sum = s->sum, least = s->least, sample = osd_sample(chip), clocks = 0;
    for (; clocks < count; sample = (int)(pins[clocks++] & OSD_CVIN)) {
        const unsigned smooth = (unsigned)sum / OSD_FILTER_GAIN;
        if (smooth - from >= span)
            break;
        least = osd_min(least, (int)smooth);
        sum += sample - (int)smooth;
    }
    s->sum = sum;
    s->least = least;
    s->hpos += clocks;
    s->run = osd_min(s->run + clocks, OSD_MAX_RUN_CLOCKS);
    s->highs = osd_min(s->highs + s->low * ((s->timer + clocks) / period), OSD_MAX_HIGHS);
    s->timer = (s->timer + clocks) % period;
    return clocks;
}

/* The text's pixels for `count` clocks, asking the rule once a dot. */
static void make_pixels(osd_chip *chip, uint8_t *restrict pixels, int count) {
    const int h = chip->state.raster.h;
    const int step = chip->state.text.line.step, first = OSD_FIRST_DOT_H + chip->desc.h_trim;
    int i = step ? osd_min(osd_max(first - h, 0), count) : count;
    memset(pixels, 0, (size_t)count);
    for (int phase = (h + i - first) * step % OSD_STEP_TURN; i < count; phase -= OSD_STEP_TURN) {
        const uint8_t pixel = (uint8_t)osd_text_pixel(chip, osd_text_dot(chip, h + i));
        for (; phase < OSD_STEP_TURN && i < count; phase += step)
            pixels[i++] = pixel;
    }
}

/* The pixels that the mixer meets on each clock, and after them those left in the text's delay. */
static void delay_pixels(osd_chip *chip, uint8_t *pixels, int count) {
    uint64_t *delay = &chip->state.text.delay;
    for (int i = 0; i < OSD_PIXEL_DELAY_CLOCKS; i++)
        pixels[i] = (uint8_t)(*delay >> 8 * (OSD_PIXEL_DELAY_CLOCKS - 1 - i));
    make_pixels(chip, pixels + OSD_PIXEL_DELAY_CLOCKS, count);
    for (int i = 0; i < OSD_PIXEL_DELAY_CLOCKS; i++)
        *delay = *delay << 8 | pixels[count + i];
}

static void draw_in_colour(const osd_chip *chip, const osd_mixed *mixes, const uint8_t *pixels,
                           uint32_t *restrict outputs, int count) {
    const osd_state *state = &chip->state;
    uint32_t phase = state->video.phase;
    for (int i = 0; i < count; i++, phase += state->settings.standard.fsc_step) {
        const osd_mixed *mixed = &mixes[pixels[i]];
        outputs[i] = mixed->pins | state->fast.status |
                     state->fixed.codes[mixed->level][osd_chroma_phase(phase, mixed->angle)];
    }
}

/* No level has colour here: each either passes the input or stands still. */
static void draw_over_video(const osd_chip *chip, const osd_mixed *mixes, uint32_t kinds,
                            const uint8_t *pixels, const uint32_t *pins, uint32_t *restrict outputs,
                            int count) {
    uint32_t passed[KINDS], fixed[KINDS];
    for (unsigned pixel = 0, left = kinds; left; pixel++, left >>= 1) {
        if (!(left & 1))
            continue;
        const osd_mixed *mixed = &mixes[pixel];
        passed[pixel] = mixed->level == OSD_LEVEL_VIDEO ? OSD_CVOUT : 0;
        fixed[pixel] = mixed->pins | chip->state.fast.status |
                       (osd_cvout(chip, mixed->level, 0, 0) & ~passed[pixel]);
    }
    for (int i = 0; i < count; i++)
        outputs[i] = osd_cvout(chip, OSD_LEVEL_VIDEO, 0, (int)(pins[i] & OSD_CVIN));
    if (kinds == 1)
        for (int i = 0; i < count; i++)
            outputs[i] = (outputs[i] & passed[0]) | fixed[0];
    else
        for (int i = 0; i < count; i++)
            outputs[i] = (outputs[i] & passed[pixels[i]]) | fixed[pixels[i]];
}

static void draw(osd_chip *chip, const uint32_t *pins, uint32_t *restrict outputs, int count) {
    osd_video *video = &chip->state.video;
    uint8_t pixels[OSD_PIXEL_DELAY_CLOCKS + OSD_MOST_COAST];
    delay_pixels(chip, pixels, count);

    /* Little but the pixel moves, so the mixer is asked once for each kind. */
    uint8_t any = 0;
    for (int i = 0; i < count; i++)
        any |= pixels[i];
    uint32_t kinds = !any;
    for (int i = 0; any && i < count; i++)
        kinds |= 1U << pixels[i];
    osd_mixed mixes[KINDS];
    for (unsigned pixel = 0, left = kinds; left; pixel++, left >>= 1)
        if (left & 1)
            mixes[pixel] = osd_mix(chip, (osd_zone)video->zone, pixel, !osd_pin(chip, OSD_MUTE));

    outputs[0] = osd_video_pins(chip) | chip->state.fast.status;
    if (chip->state.raster.internal)
        draw_in_colour(chip, mixes, pixels, outputs + 1, count - 1);
    else
        draw_over_video(chip, mixes, kinds, pixels, pins, outputs + 1, count - 1);
    video->mixed = mixes[chip->state.fast.mixed_pixel = pixels[count - 1]];
    video->phase += (uint32_t)(count - 1) * chip->state.settings.standard.fsc_step;
    osd_subcarrier_tick(chip);
}

int osd_coast(osd_chip *chip, const uint32_t *pins, uint32_t *outputs, int count) {
    osd_state *state = &chip->state;
    if (state->fast.quiet_clocks <= 0)
        return 0;
    count = osd_min(osd_min(count, OSD_MOST_COAST), state->fast.quiet_clocks);
    count = separate(chip, pins, steady_clocks(chip, pins, count));
    if (count == 0)
        return 0;
    draw(chip, pins, outputs, count);
    state->raster.h += count;
    state->fast.quiet_clocks -= count;
    for (int i = osd_max(count - 3, 0); i < count; i++)
        osd_synchronise(chip, osd_bus_pins(chip, pins[i]));
    return count;
}
