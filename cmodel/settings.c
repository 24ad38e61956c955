/* Decodes the registers into named bits and settings, when they change. */
#include "model.h"

/* fsc_step is in 2^-24 of 27 MHz. xtal_step is twice that frequency, in 4096ths. */
static const osd_standard standards[OSD_SYSTEMS] = {
    /* set_625, pal, burst_clocks, burst_delay, xtal_step, fsc_step */
    [OSD_NTSC] = {false, false, 68, 0, 1086, 2224252},
    [OSD_NTSC_625] = {true, false, 68, 0, 1086, 2224252},
    [OSD_NTSC_443] = {false, false, 61, 0, 1345, 2754955},
    [OSD_PAL] = {true, true, 61, 0, 1345, 2754955},
    [OSD_PAL_M] = {false, true, 68, 14, 1085, 2221808},
    [OSD_PAL_N] = {true, true, 68, 0, 1087, 2225812},
    [OSD_PAL_60] = {false, true, 61, 0, 1345, 2754955}};

enum {
    STANDARD_COMMAND = 5
};

bool osd_system_is_625(osd_system system) {
    return standards[system].set_625;
}

/* The judgement's sampling period, by NP1 and SJCS. */
static const uint8_t sampling_clocks[2][4] = {{15, 23, 30, 15}, {18, 24, 12, 18}};

/* How long sync must last to be field sync, by VSPSEL: 8.9 and 17.8 us. */
static const uint16_t vsync_clocks[2] = {240, 480};

static bool chip_has(const osd_chip *chip, const osd_field *field) {
    return field->chips >> chip->desc.type & 1;
}

static unsigned field_mask(const osd_field *field) {
    return ((1U << field->width) - 1) << field->shift;
}

void osd_settings_init(osd_chip *chip) {
    osd_fixed *fixed = &chip->state.fixed;
    for (const osd_field *field = osd_fields; field->name; field++)
        if (chip_has(chip, field))
            fixed->register_bits[field->command] |= (uint16_t)field_mask(field);
}

/* COMMAND5. */
static osd_hue shown_hue(const osd_chip *chip, osd_hue hue) {
    bool other = osd_guess(chip, OSD_GUESS_OTHER_FALLBACK);
    if (osd_has(chip)->ntsc_is_blue && !chip->state.settings.standard.pal)
        return OSD_HUE_BLUE;
    if (osd_has(chip)->hues_need_4fsc && !chip->state.bits.FS) {
        if (hue == OSD_HUE_CYAN_BLUE)
            return other ? OSD_HUE_BLUE : OSD_HUE_CYAN;
        if (hue == OSD_HUE_ORANGE)
            return other ? OSD_HUE_YELLOW : OSD_HUE_RED;
    }
    return hue;
}

/* COMMAND13, and COMMAND15 to 17. */
static void decode_slicer(osd_chip *chip) {
    const uint16_t *words = chip->registers;
    osd_settings *settings = &chip->state.settings;
    int cpa = words[13] >> 4;
    settings->cpa = cpa >= 4 ? cpa - 8 : cpa;
    settings->ecv = (words[15] & 1U) << 5 | (uint32_t)(words[15] >> 1) << 11;
    settings->ecp = (uint32_t)words[16] << 13 | (uint32_t)words[17] << 20;
}

void osd_settings_decode(osd_chip *chip) {
    osd_bits *bits = &chip->state.bits;
    osd_settings *settings = &chip->state.settings;
    for (const osd_field *field = osd_fields; field->name; field++)
        if (chip_has(chip, field))
            ((unsigned char *)bits)[field->member] =
                (uint8_t)((chip->registers[field->command] & field_mask(field)) >> field->shift);

    settings->standard = standards[osd_system_of(chip->desc.type, chip->registers[STANDARD_COMMAND],
                                                 osd_pin(chip, OSD_CTRL2))];
    if (chip->desc.pal_crystal && !settings->standard.pal) {
        bool set_625 = settings->standard.set_625;
        settings->standard = standards[OSD_NTSC_443];
        settings->standard.set_625 = set_625;
    }
    for (unsigned hue = 0; hue < OSD_HUES; hue++)
        settings->hues[hue] = (uint8_t)shown_hue(chip, (osd_hue)hue);
    settings->sampling_clocks = sampling_clocks[bits->NP >> 1][bits->SJCS];
    settings->vsync_clocks = vsync_clocks[bits->VSPSEL];
    decode_slicer(chip);
    chip->state.stale = false;
}
