/* The shortcuts of fast/ are a pure saving: a twin that keeps to the plain rules agrees. */
#include "fast/coast.h"
#include "model.h"
#include "rig.h"

enum {
    SEEDS = 12,
    EVENTS = 100
};

static uint16_t font[OSD_GLYPHS][OSD_GLYPH_ROWS];
static osd_desc descs[SEEDS];
static osd_chip twin;
static long clocks, quiet_clocks, coasted_clocks, mismatches, taps;
static int gain, offset; /* of the video; gain is in quarters */

static uint32_t next_pins(void) {
    uint8_t sample = rig.video[rig.at];
    rig.at = (rig.at + 1) % rig.frame_clocks;
    uint32_t pins = rig.pins | (uint8_t)((sample - TIP_CODE) * gain / 4 + offset);
    return sample < BLACK_CODE && twin.desc.synin_logic ? pins ^ OSD_SYNIN : pins;
}

/* Every second block coasts where it can. */
static void run_block(int count) {
    static bool coasts;
    uint32_t pins[OSD_MOST_COAST] = {0}, outputs[OSD_MOST_COAST] = {0};
    for (int i = 0; i < count; i++)
        pins[i] = next_pins();
    coasts = !coasts;
    for (int at = 0; at < count;) {
        uint64_t probe = osd_probe(&rig.chip);
        int coasted = coasts ? osd_coast(&rig.chip, pins + at, outputs + at, count - at) : 0;
        coasted_clocks += coasted;
        quiet_clocks += coasted ? coasted : rig.chip.state.fast.quiet_clocks > 0;
        if (!coasted)
            outputs[at] = osd_tick(&rig.chip, pins[at]);
        for (int end = at + (coasted ? coasted : 1); at < end; at++, clocks++) {
            mismatches += outputs[at] != osd_plain_tick(&twin, pins[at]);
            mismatches += coasted && (probe += OSD_COAST_PROBE_STEP) != osd_probe(&twin);
            taps += (long)(osd_probe(&twin) >> 19 & 1);
        }
        mismatches += osd_probe(&rig.chip) != osd_probe(&twin);
        mismatches += rig.chip.state.sync.highs != twin.state.sync.highs;
    }
}

static void run_both(int count) {
    for (; count > 0; count -= OSD_MOST_COAST)
        run_block(count < OSD_MOST_COAST ? count : OSD_MOST_COAST);
}

static void drive(uint32_t pins, bool high, int count) {
    set_pin(pins, high, 0);
    run_both(count);
}

static void serial_command(rng *r) {
    unsigned word = 0x80 | rng_below(r, 0x8000);
    if (rng_percent(r, 40))
        word |= 0x70;
    if ((word & 0xF0) == 0xC0 && rng_percent(r, 80))
        word = (word & ~5U) | 0x100; /* seldom a reset; mostly with the display on */
    drive(OSD_CS, false, 2);
    for (int bit = 0; bit < 16; bit++) {
        drive(OSD_SIN, word >> bit & 1, 0);
        drive(OSD_SCLK, false, 2);
        drive(OSD_SCLK, true, 1 + (int)rng_below(r, 60));
    }
    drive(OSD_CS, true, 2);
}

/* Both read ports at once: a chip has only one of them. */
static void slicer_transfer(rng *r) {
    unsigned bytes[3] = {0x7C + rng_below(r, 2), 0xF5 + rng_below(r, 2), rng_below(r, 0x80)};
    drive(OSD_SDA | OSD_CS2, false, 60);
    for (int bit = 0; bit < 27; bit++) {
        drive(OSD_SCL | OSD_SCLK2, false, 50);
        drive(OSD_SDA, (bytes[bit / 9] << 1 | 1) >> (8 - bit % 9) & 1, 50);
        drive(OSD_SCL | OSD_SCLK2, true, 50);
    }
    drive(OSD_SDA, false, 50);
    drive(OSD_SDA | OSD_CS2, true, 50);
}

static void random_event(rng *r) {
    unsigned choice = rng_below(r, 100);
    if (choice < 55) {
        serial_command(r);
    } else if (choice < 70) {
        slicer_transfer(r);
    } else if (choice < 82) {
        rig.pins ^= rng_percent(r, 70) ? OSD_SEPIN : rng_percent(r, 70) ? OSD_CTRL2 : OSD_MUTE;
    } else if (choice < 90) {
        rig.at = (int)rng_below(r, (uint32_t)rig.frame_clocks);
    } else if (choice < 98) {
        gain = (int)rng_below(r, 6);
        offset = (int)rng_below(r, 40);
    } else {
        drive(OSD_CS, rng_percent(r, 50), 0);
        drive(OSD_RST, false, 1 + (int)rng_below(r, 99));
        drive(OSD_RST | OSD_CS, true, 0);
    }
}

/* Gives the option another value at random, if the chip has one. */
static void vary(rng *r, const osd_option *option, osd_desc *desc) {
    unsigned steps = (unsigned)((option->most - option->least) / option->step + 0.5);
    double usual = option->get(desc);
    for (int tries = 0; tries < 100 && option->get(desc) == usual; tries++)
        option->set(desc, option->least + option->step * rng_below(r, steps + 1));
}

/* Each option keeps its default in half of a chip's runs. */
static osd_desc random_desc(rng *r, unsigned seed) {
    osd_desc desc = {.type = (osd_type)(seed % OSD_TYPES),
                     .font = (const uint16_t(*)[OSD_GLYPH_ROWS])font,
                     .guesses = rng_next(r)};
    for (unsigned i = 0; osd_options[i].name; i++)
        if (seed / OSD_TYPES >> i % 2 & 1)
            vary(r, &osd_options[i], &desc);
    return desc;
}

/* Among the seeds, each option and each guess has two values on one chip. */
static void check_variety(void) {
    uint32_t guesses = 0;
    for (unsigned seed = OSD_TYPES; seed < SEEDS; seed++)
        guesses |= descs[seed].guesses ^ descs[seed - OSD_TYPES].guesses;
    CHECK_EQUAL(~guesses % (1U << OSD_GUESS_COUNT), 0);
    for (const osd_option *option = osd_options; option->name; option++) {
        bool varied = false;
        for (unsigned seed = OSD_TYPES; seed < SEEDS; seed++)
            varied |= option->get(&descs[seed]) != option->get(&descs[seed - OSD_TYPES]);
        CHECK(varied);
    }
}

static void run_seed(unsigned seed) {
    static const uint8_t data[42] = {0xA8, 0xA8, 0x3F, 0x41, 0xC3, 0x76};
    rng r = {seed};
    power_on(random_desc(&r, seed));
    descs[seed] = rig.chip.desc;
    connect_video(seed % 4 == 3 ? 525 : 625);
    if (rig.frame_clocks == FRAME_625) {
        draw_vps(data, 0);
        draw_teletext(12, data, 0xE4);
    }
    for (int cell = 0; cell < OSD_ROWS * OSD_COLUMNS; cell++)
        SEND(0x90, (uint8_t)rng_next(&r));
    twin = rig.chip;
    gain = 4;
    offset = TIP_CODE;
    mismatches = 0;
    for (int event = 0; event < EVENTS; event++) {
        run_both((int)rng_below(&r, 60 * LINE_625));
        random_event(&r);
        mismatches += memcmp(rig.chip.registers, twin.registers, sizeof twin.registers) != 0;
        mismatches += memcmp(rig.chip.vram, twin.vram, sizeof twin.vram) != 0;
    }
    CHECK_EQUAL(mismatches, 0);
}

int main(void) {
    for (int i = 0; i < OSD_GLYPHS * OSD_GLYPH_ROWS; i++)
        font[i / OSD_GLYPH_ROWS][i % OSD_GLYPH_ROWS] = (uint16_t)(i * 2731);
    for (unsigned seed = 0; seed < SEEDS; seed++)
        run_seed(seed);
    check_variety();
    CHECK(quiet_clocks > clocks * 3 / 4);
    CHECK(coasted_clocks > clocks / 3);
    CHECK(taps > 0);
    return check_status();
}
