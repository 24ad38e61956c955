/* Power-on, the synchronisers, and one clock by the rules: osd_plain_tick. */
#include "model.h"

/* An option that is out of range, or that the chip lacks, takes its default. */
static osd_desc checked(osd_desc desc) {
    if ((unsigned)desc.type >= OSD_TYPES)
        desc.type = (osd_type)0;
    if (desc.sync_level >= OSD_SYNC_LEVELS)
        desc.sync_level = 0;
    if (desc.dot_step < OSD_MIN_DOT_STEP || desc.dot_step > OSD_MAX_DOT_STEP)
        desc.dot_step = OSD_DEFAULT_DOT_STEP;
    if (!(osd_chips[desc.type].inputs & OSD_SYNIN))
        desc.synin_logic = false;
    if (desc.v_trim < OSD_MIN_V_TRIM || desc.v_trim > OSD_MAX_V_TRIM)
        desc.v_trim = 0;
    desc.pal_crystal &= osd_chips[desc.type].lists_pal_crystals;
    return desc;
}

void osd_display_reset(osd_chip *chip) {
    osd_sync_reset(chip);
    osd_raster_reset(chip);
    chip->state.text = (osd_text){0};
}

void osd_init(osd_chip *chip, const osd_desc *desc) {
    *chip = (osd_chip){.desc = checked(desc ? *desc : (osd_desc){0}),
                       .state.pins = {OSD_IDLE, OSD_IDLE, OSD_IDLE}};
    chip->state.video.mixed =
        (osd_mixed){.level = OSD_LEVEL_PEDESTAL, .pins = OSD_LEVEL_PEDESTAL << OSD_LEVEL_SHIFT};
    osd_settings_init(chip);
    osd_levels_init(chip);
    osd_clear_vram(chip);
    osd_display_reset(chip);
    osd_slicer_reset(chip);
    osd_settings_decode(chip);
}

/* A pin that the chip lacks stays idle. */
void osd_synchronise(osd_chip *chip, uint32_t pins) {
    uint32_t *stages = chip->state.pins;
    stages[2] = stages[1];
    stages[1] = stages[0];
    stages[0] = OSD_IDLE ^ ((pins ^ OSD_IDLE) & osd_has(chip)->inputs);
}

static void run(osd_chip *chip) {
    if (osd_pin_rose(chip, OSD_RST))
        chip->state.video.phase = chip->state.video.lc_phase = 0;
    osd_raster_tick(chip);
    osd_commands_tick(chip);
    if (osd_has(chip)->slicer != OSD_NO_SLICER)
        osd_slicer_tick(chip);
    osd_sync_tick(chip);
}

static void hold_in_reset(osd_chip *chip) {
    chip->state.video.lc_phase += chip->desc.dot_step;
    osd_slicer_reset(chip);
    osd_commands_reset(chip);
    osd_display_reset(chip);
}

uint32_t osd_plain_tick(osd_chip *chip, uint32_t pins) {
    osd_state *state = &chip->state;
    uint32_t bus = osd_bus_pins(chip, pins);
    uint32_t outputs = osd_video_pins(chip) | osd_status_pins(chip);
    osd_mixer_tick(chip);
    osd_subcarrier_tick(chip);
    osd_text_tick(chip);
    state->video.zone = (uint8_t)osd_raster_zone(chip);
    if (osd_pin(chip, OSD_RST))
        run(chip);
    else
        hold_in_reset(chip);
    osd_synchronise(chip, bus);
    if (state->stale || (state->pins[1] ^ state->pins[2]) & OSD_CTRL2)
        osd_settings_decode(chip);
    return outputs | state->slicer.pins;
}

uint64_t osd_probe(const osd_chip *chip) {
    const osd_state *state = &chip->state;
    const osd_tap *tap = &state->slicer.tap;
    uint64_t tapped = tap->valid ? 1U | 2U * tap->first | 4U * tap->kind | 16U * tap->byte : 0;
    return state->port.write | tapped << 19 | (uint64_t)state->raster.second << 31 |
           (uint64_t)state->raster.h << 32 | (uint64_t)state->raster.line << 43 |
           (uint64_t)state->sync.hpos << 53;
}
