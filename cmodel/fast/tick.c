/* The public clock. It is osd_plain_tick of ../chip.c, except on the clocks that quiet.c finds. */
#include "fast.h"

/* Steps only the picture, the separator and the counters. */
static uint32_t quiet_tick(osd_chip *chip, uint32_t pins) {
    osd_state *state = &chip->state;
    osd_sync *sync = &state->sync;
    osd_fast *fast = &state->fast;
    uint32_t outputs = osd_video_pins(chip) | fast->status;
    fast->quiet_clocks--;
    if (osd_due_pixel(chip) != fast->mixed_pixel) {
        fast->mixed_pixel = osd_due_pixel(chip);
        osd_mixer_tick(chip);
    }
    osd_subcarrier_tick(chip);
    state->text.delay = state->text.delay << 8 | osd_known_pixel(chip, &fast->dot, state->raster.h);
    state->raster.h++;
    sync->least = osd_min(sync->least, osd_smooth(chip));
    sync->hpos++;
    sync->run += sync->run < OSD_MAX_RUN_CLOCKS;
    osd_separate(chip, osd_slices_low(chip));
    osd_synchronise(chip, osd_bus_pins(chip, pins));
    return outputs;
}

uint32_t osd_tick(osd_chip *chip, uint32_t pins) {
    bool quiet = chip->state.fast.quiet_clocks > 0;
    uint32_t outputs = quiet ? quiet_tick(chip, pins) : osd_plain_tick(chip, pins);
    osd_quiet_watch(chip);
    if (!quiet && !chip->desc.plain_rules)
        osd_quiet_plan(chip);
    return outputs;
}
