/* Uses every call of release 1.0.0's library, and prints what the datasheets fix. */
#include <lc747xx.h>
#include <stdio.h>
#include <string.h>

static osd_pixel pixels[OSD_FRAME_PIXELS];

static void show(osd_type type) {
    static const uint8_t setup[] = {0xD1, 0x03, 0xB0, 0x22, 0xC0, 0x01, 0x80, 0x00, 0x90, 'H'};
    /* By position, so that the members must keep their order. */
    const osd_desc desc = {type, osd_default_font, 1, false, false, 1024, 0, OSD_GUESS_EGL_SWAP};
    osd_chip chip;
    osd_init(&chip, &desc);
    osd_send(&chip, setup, sizeof setup);
    osd_next_field(&chip);
    int height = osd_render(&chip, OSD_INPUT_NONE, pixels);
    osd_pixel video = {OSD_LEVEL_VIDEO, OSD_HUE_BLUE};
    printf("%s: %d rows, cell %03X, word 3 %04X, video %u", osd_type_name(type), height,
           (unsigned)chip.vram[0][0], (unsigned)chip.registers[3], osd_rgba(&chip, video));

    uint32_t character = 0;
    osd_place place = {-1, -1, -1, -1};
    for (int clock = 0; clock < OSD_CLOCK_HZ / 50 && !character; clock++) {
        uint32_t out = osd_tick(&chip, OSD_IDLE);
        if ((out & OSD_LEVEL) >> OSD_LEVEL_SHIFT == OSD_LEVEL_CHARACTER && (out & OSD_CHA))
            character = (out & OSD_CVOUT) * OSD_MV_PER_CODE;
    }
    bool located = osd_locate(&chip, &place);
    printf(", %u mV in cell %d %d %d, line %u", character, located, place.row, place.column,
           (unsigned)(osd_probe(&chip) >> 43 & 0x3FF) / 10 * 10);
    osd_reset(&chip);
    printf(", sync %d, reset %04X, F5 is %u\n", osd_input_has_sync(&chip),
           (unsigned)chip.registers[3], osd_command_number(type, false, 0xF5));
}

int main(void) {
    show(OSD_LC74794);
    show(OSD_LC74776);
    show(OSD_LC74787);
    for (const osd_field *field = osd_fields; field->name; field++)
        if (strcmp(field->name, "RAMERS") == 0)
            printf("RAMERS: chips %d, command %d, bit %d, width %d\n", field->chips & 7,
                   field->command, field->shift, field->width);
    return 0;
}
