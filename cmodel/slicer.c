/* The slicer's mode, and the order of its parts within one clock: docs/spec/slicer.md. */
#include "slicer.h"

/* Values of VPM. */
enum {
    MODE_VPS = 0,
    MODE_AUTOMATIC = 2,
    MODE_WSS = 12
};

static bool is_listed(const osd_chip *chip) {
    return chip->state.slicer.mode < osd_has(chip)->slicer_modes;
}

bool osd_mode_is_automatic(const osd_chip *chip) {
    unsigned mode = chip->state.slicer.mode;
    return is_listed(chip) && (mode == MODE_AUTOMATIC || mode > MODE_WSS);
}

bool osd_mode_wants(const osd_chip *chip, unsigned kind) {
    unsigned mode = chip->state.slicer.mode;
    if (kind == OSD_WSS)
        return mode == MODE_WSS && is_listed(chip);
    if (osd_mode_is_automatic(chip))
        return true;
    return kind == OSD_VPS ? mode == MODE_VPS : mode > MODE_VPS && mode < MODE_WSS;
}

void osd_slicer_reset(osd_chip *chip) {
    chip->state.slicer = (osd_slicer){0};
    osd_receiver_reset(chip);
    osd_packets_reset(chip);
    osd_ports_reset(chip);
}

void osd_slicer_tick(osd_chip *chip) {
    osd_slicer *slicer = &chip->state.slicer;
    osd_ports_tick(chip);
    osd_packets_tick(chip);
    osd_receiver_tick(chip);
    slicer->changed = slicer->mode != chip->state.bits.VPM;
    slicer->mode = chip->state.bits.VPM;
}
