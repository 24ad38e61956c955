/* Save states: a loaded chip goes on as the saved one does, and a bad state is refused. */
#include "rig.h"

enum {
    ROOM = 2048
};

static uint8_t saved[ROOM];
static osd_chip twin;
static long mismatches;

/* Runs the rig's chip, and a twin that is saved and loaded every so often. */
static void run_both(rng *r, int clocks) {
    for (int i = 0; i < clocks; i++) {
        uint32_t pins = rig.pins | rig.video[rig.at];
        if (rng_below(r, 300) == 0) {
            size_t size = osd_save(&twin, saved, sizeof saved);
            memset(&twin, 0xA5, sizeof twin);
            mismatches += osd_load(&twin, saved, size, osd_default_font) != OSD_LOADED;
        }
        run(1);
        mismatches += osd_tick(&twin, pins) != rig.out || osd_probe(&twin) != osd_probe(&rig.chip);
    }
}

static void goes_on(osd_type type) {
    static const uint8_t data[42] = {0xA8, 0x57, 0xA8, 0x41, 0xC3, 0x76};
    rng r = {type};
    power_on((osd_desc){.type = type, .font = osd_default_font, .dot_step = 1100, .h_trim = 9});
    connect_video(625);
    draw_vps(data, 0);
    SEND(0xB1, 0x20, 0xC0, 0x27, 0x80, 0x00, 0x91, 'S', 0xC1, 'V', 'E');
    twin = rig.chip;
    run_both(&r, FRAME_625 + 100 * LINE_625);
    for (int event = 0; event < 3000; event++) {
        uint32_t busy = OSD_SCLK | OSD_SIN | OSD_SCLK2 | OSD_SCL | OSD_SDA;
        rig.pins ^= rng_next(&r) & (event % 40 ? busy : OSD_CS | OSD_CS2);
        run_both(&r, (int)rng_below(&r, 200));
    }
    CHECK_EQUAL(mismatches, 0);
    CHECK(memcmp(twin.vram, rig.chip.vram, sizeof twin.vram) == 0);
}

static bool is_untouched(void) {
    uint8_t now[ROOM];
    return memcmp(now, saved, osd_save(&twin, now, sizeof now)) == 0;
}

static void refuses(void) {
    size_t size = osd_save(&twin, saved, sizeof saved);
    CHECK_EQUAL(osd_save(&twin, NULL, 0), size);
    uint8_t copy[ROOM] = {0};
    CHECK(osd_save(&twin, copy, size - 1) == size && copy[0] == 0);
    for (size_t cut = 0; cut < size; cut++)
        CHECK_EQUAL(osd_load(&twin, saved, cut, NULL), OSD_LOAD_CUT);
    for (size_t at = 0; at < size; at++) {
        memcpy(copy, saved, size);
        copy[at] ^= 0x10;
        CHECK_EQUAL(osd_load(&twin, copy, size, NULL), at < 8    ? OSD_LOAD_FOREIGN
                                                       : at < 12 ? OSD_LOAD_NEWER
                                                                 : OSD_LOAD_DAMAGED);
    }
    CHECK_EQUAL(osd_load(&twin, NULL, size, NULL), OSD_LOAD_CUT);
    CHECK_EQUAL(osd_load(&twin, &rig.chip, sizeof rig.chip, NULL), OSD_LOAD_FOREIGN);
    CHECK(is_untouched() && twin.desc.font == osd_default_font);
}

static void null_arguments(void) {
    osd_init(&twin, NULL);
    osd_send(&twin, NULL, 3);
    CHECK_EQUAL(osd_render(&twin, OSD_INPUT_625, NULL), OSD_FRAME_HEIGHT_625);
    CHECK(!osd_locate(&twin, NULL));
}

int main(void) {
    for (osd_type type = 0; type < OSD_TYPES; type++)
        goes_on(type);
    refuses();
    null_arguments();
    return check_status();
}
