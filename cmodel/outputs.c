/* The display side's output pins: docs/spec/picture.md. */
#include "model.h"

enum {
    CRYSTAL_BIT = 1 << 22, /* of the subcarrier's phase: twice its frequency */
    LC_BIT = 1 << 11
};

static bool carried(const osd_chip *chip, osd_carried signal) {
    const osd_state *state = &chip->state;
    switch (signal) {
    case OSD_CARRIES_SYNC:
        return state->sync.low == state->bits.HSYSEL;
    case OSD_CARRIES_ROWS:
        return state->text.line.in_rows;
    case OSD_CARRIES_DAV:
        return state->slicer.pins & OSD_DAV;
    case OSD_CARRIES_DATA_WIDTH:
        return osd_slicer_window(chip);
    case OSD_CARRIES_FIRST_FIELD:
        return !state->raster.second;
    case OSD_CARRIES_LOCK:
        return osd_locked(chip) && !state->bits.VSPSLC;
    default:
        return signal == OSD_CARRIES_HIGH;
    }
}

/* During a reset the pin shows an oscillator, so that it can be trimmed. */
static bool syncjdg(const osd_chip *chip) {
    const osd_state *state = &chip->state;
    if (!osd_pin(chip, OSD_RST)) {
        if (osd_has(chip)->reset_shows_both)
            return state->video.lc_phase & LC_BIT;
        if (!osd_pin(chip, OSD_CS))
            return state->video.phase & CRYSTAL_BIT;
    }
    if (state->bits.SEL2)
        return carried(chip, osd_has(chip)->sel2);
    return state->bits.HLFTON ? state->video.mixed.halftone : state->sync.present;
}

static bool hftonout(const osd_chip *chip) {
    const osd_video *video = &chip->state.video;
    if (!(osd_has(chip)->outputs & OSD_HFTONOUT))
        return false;
    return osd_pin(chip, OSD_RST) ? video->mixed.halftone : (video->phase & CRYSTAL_BIT) != 0;
}

/* COMMAND6. */
static bool sepout(const osd_chip *chip) {
    return carried(chip, osd_has(chip)->sepout[2 * chip->state.bits.SEL0 + chip->state.bits.MOD0]);
}

uint32_t osd_video_pins(const osd_chip *chip) {
    const osd_video *video = &chip->state.video;
    return osd_cvout(chip, video->mixed.level, video->p, osd_sample(chip)) | video->mixed.pins;
}

uint32_t osd_status_pins(const osd_chip *chip) {
    const osd_state *state = &chip->state;
    bool stopped = state->bits.OSCSTP && !state->raster.internal && !state->bits.DSPON;
    return (syncjdg(chip) ? OSD_SYNCJDG : 0U) | (sepout(chip) ? OSD_SEPOUT : 0U) |
           (hftonout(chip) ? OSD_HFTONOUT : 0U) | (stopped ? 0U : OSD_OSC_ON);
}
