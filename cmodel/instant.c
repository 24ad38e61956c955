/* What emulators do to a chip between clocks, in no time. */
#include "model.h"

/* What osd_tick has worked out ahead does not hold for a chip that was changed. */
static void forget_plans(osd_chip *chip) {
    chip->state.fast = (osd_fast){0};
}

void osd_reset(osd_chip *chip) {
    osd_display_reset(chip);
    osd_slicer_reset(chip);
    osd_commands_reset(chip);
    osd_commands_settle(chip);
    chip->state.video.phase = 0;
    forget_plans(chip);
}

void osd_send(osd_chip *chip, const uint8_t *bytes, size_t count) {
    osd_commands_frame(chip, bytes, bytes ? count : 0);
    forget_plans(chip);
}

void osd_next_field(osd_chip *chip) {
    chip->state.raster.fields++;
    forget_plans(chip);
}
