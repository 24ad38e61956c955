/* Runs a stretch of the quiet clocks of quiet.c part by part, rather than clock by clock.
 * tests/unit_quiet.c holds it to a twin that runs each clock in full. */
#include "coast.h"

#include "model.h"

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

/* The pixels that the mixer meets on each clock, and after them those left in the text's delay. */
static void delay_pixels(osd_chip *chip, uint8_t *pixels, int count) {
    uint64_t *delay = &chip->state.text.delay;
    for (int i = 0; i < OSD_PIXEL_DELAY_CLOCKS; i++)
        pixels[i] = (uint8_t)(*delay >> 8 * (OSD_PIXEL_DELAY_CLOCKS - 1 - i));
    osd_text_pixels(chip, chip->state.raster.h, pixels + OSD_PIXEL_DELAY_CLOCKS, count);
    for (int i = 0; i < OSD_PIXEL_DELAY_CLOCKS; i++)
        *delay = *delay << 8 | pixels[count + i];
}

static void draw(osd_chip *chip, const uint32_t *pins, uint32_t *restrict outputs, int count) {
    osd_video *video = &chip->state.video;
    uint8_t pixels[OSD_PIXEL_DELAY_CLOCKS + OSD_MOST_COAST];
    delay_pixels(chip, pixels, count);

    /* Little but the pixel moves, so the mixer is asked once for each kind. */
    uint32_t kinds = 0;
    for (int i = 0; i < count; i++)
        kinds |= 1U << pixels[i];
    osd_mixed mixes[2 * OSD_PIXEL_NEAR];
    for (unsigned pixel = 0; kinds; pixel++, kinds >>= 1)
        if (kinds & 1)
            mixes[pixel] = osd_mix(chip, (osd_zone)video->zone, pixel, !osd_pin(chip, OSD_MUTE));

    const uint32_t status = chip->state.quiet.status, step = chip->state.settings.standard.fsc_step;
    uint32_t phase = video->phase;
    outputs[0] = osd_video_pins(chip) | status;
    for (int i = 0; i < count - 1; i++, phase += step) {
        const osd_mixed *mixed = &mixes[pixels[i]];
        outputs[i + 1] = mixed->pins | status |
                         osd_cvout(chip, mixed->level, osd_chroma_phase(phase, mixed->angle),
                                   (int)(pins[i] & OSD_CVIN));
    }
    video->mixed = mixes[chip->state.quiet.pixel = pixels[count - 1]];
    video->phase = phase;
    osd_subcarrier_tick(chip);
}

int osd_coast(osd_chip *chip, const uint32_t *pins, uint32_t *outputs, int count) {
    osd_state *state = &chip->state;
    if (state->quiet.clocks <= 0)
        return 0;
    count = osd_min(osd_min(count, OSD_MOST_COAST), state->quiet.clocks);
    count = osd_sync_coast(chip, pins, steady_clocks(chip, pins, count));
    if (count == 0)
        return 0;
    draw(chip, pins, outputs, count);
    state->raster.h += count;
    state->quiet.clocks -= count;
    for (int i = osd_max(count - 3, 0); i < count; i++)
        osd_synchronise(chip, osd_bus_pins(chip, pins[i]));
    return count;
}
