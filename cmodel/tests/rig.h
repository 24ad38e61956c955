/* A chip on a bench: a host on its ports, and a pattern generator on CVIN. */
#ifndef CMODEL_TESTS_RIG_H
#define CMODEL_TESTS_RIG_H

#include <string.h>

#include "check.h"
#include "dice.h"
#include "lc747xx.h"

enum {
    LINE_625 = 1728,
    LINE_525 = 1716,
    FRAME_625 = 625 * LINE_625,
    FRAME_525 = 525 * LINE_525,
    TIP_CODE = 12,
    BLACK_CODE = 62, /* 600 mV above the tip */
    WHITE_CODE = 179,
    SCLK_CLOCKS = 6 /* 200 ns and a little */
};

typedef struct {
    osd_chip chip;
    uint32_t pins, out;
    int frame_clocks; /* 0: no video */
    int at;           /* the generator's place in its frame, from the first broad pulse */
    uint8_t video[FRAME_625];
} bench;

static bench rig;

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define SEND(...) osd_send(&rig.chip, BYTES(__VA_ARGS__))
#define CLOCK_IN(...) clock_in(BYTES(__VA_ARGS__))
#define I2C_WRITE(...) i2c_write(BYTES(__VA_ARGS__))

static inline void power_on(osd_desc desc) {
    osd_init(&rig.chip, &desc);
    rig.pins = OSD_IDLE;
    rig.frame_clocks = rig.at = 0;
}

static inline void run(int clocks) {
    for (int i = 0; i < clocks; i++) {
        uint32_t sample = 0;
        if (rig.frame_clocks) {
            sample = rig.video[rig.at++];
            rig.at = rig.at == rig.frame_clocks ? 0 : rig.at;
        }
        rig.out = osd_tick(&rig.chip, rig.pins | sample);
    }
}

static inline void set_pin(uint32_t pin, bool high, int clocks) {
    rig.pins = high ? rig.pins | pin : rig.pins & ~pin;
    run(clocks);
}

static inline bool pin(uint32_t output) {
    return rig.out & output;
}

static inline unsigned level(void) {
    return (rig.out & OSD_LEVEL) >> OSD_LEVEL_SHIFT;
}

/* Black, interlaced video, with the sync of BT.470. */
static inline void connect_video(int lines) {
    int line = lines == 625 ? LINE_625 : LINE_525, pulses = lines == 625 ? 5 : 6;
    rig.frame_clocks = lines * line;
    rig.at = 0;
    for (int t = 0; t < rig.frame_clocks; t++) {
        int half = t / (line / 2) % lines, x = t % (line / 2);
        bool sync = half < pulses                                 ? x < line / 2 - 127
                    : half < 2 * pulses || half >= lines - pulses ? x < 63
                                                                  : t % line < 127;
        rig.video[t] = sync ? TIP_CODE : BLACK_CODE;
    }
}

static inline void shift_in(unsigned byte, int bits) {
    for (int bit = 0; bit < bits; bit++) {
        set_pin(OSD_SIN, byte >> bit & 1, 0);
        set_pin(OSD_SCLK, false, SCLK_CLOCKS);
        set_pin(OSD_SCLK, true, SCLK_CLOCKS);
    }
}

/* One chip-select frame on the pins. */
static inline void clock_in(const uint8_t *bytes, size_t count) {
    set_pin(OSD_CS, false, SCLK_CLOCKS);
    for (size_t i = 0; i < count; i++)
        shift_in(bytes[i], 8);
    set_pin(OSD_CS, true, 27);
}

enum {
    I2C_CLOCKS = 68 /* a quarter of a bit at 100 kHz */
};

static inline void i2c_condition(bool stop) {
    set_pin(OSD_SDA, !stop, I2C_CLOCKS);
    set_pin(OSD_SCL, true, 2 * I2C_CLOCKS);
    set_pin(OSD_SDA, stop, 2 * I2C_CLOCKS);
    set_pin(OSD_SCL, stop, I2C_CLOCKS);
}

/* Offers a byte and its acknowledge bit. Returns the nine bits that the bus carried. */
static inline unsigned i2c_byte(unsigned byte, bool acknowledge) {
    unsigned offered = byte << 1 | !acknowledge, bus = 0;
    for (int bit = 8; bit >= 0; bit--) {
        set_pin(OSD_SDA, offered >> bit & 1, I2C_CLOCKS);
        set_pin(OSD_SCL, true, 2 * I2C_CLOCKS);
        bus = bus << 1 | (rig.pins & OSD_SDA && !pin(OSD_SDA_PULL));
        set_pin(OSD_SCL, false, I2C_CLOCKS);
    }
    return bus;
}

/* Returns how many bytes the chip acknowledged. */
static inline int i2c_write(const uint8_t *bytes, size_t count) {
    int acknowledged = 0;
    i2c_condition(false);
    for (size_t i = 0; i < count; i++)
        acknowledged += !(i2c_byte(bytes[i], false) & 1);
    i2c_condition(true);
    return acknowledged;
}

/* Draws `count` elements, one to a byte, on a line of 625-line video. */
static inline void draw_elements(int line, double start_us, double mhz, double height,
                                 const uint8_t *elements, int count) {
    for (int h = 240; h < LINE_625 - 20; h++) {
        double x = (h / 27.0 - start_us) * mhz - 0.5; /* 0 in the middle of the first element */
        int i = (int)(x + 100) - 100;
        double before = i >= 0 && i < count ? elements[i] : 0;
        double after = i >= -1 && i + 1 < count ? elements[i + 1] : 0;
        double t = x - i, value = before + (after - before) * t * t * (3 - 2 * t);
        rig.video[(line - 1) * LINE_625 + h] =
            (uint8_t)(BLACK_CODE + value * height * (WHITE_CODE - BLACK_CODE));
    }
}

static inline int put_bits(uint8_t *elements, int count, uint32_t bits, int width) {
    while (width--)
        elements[count++] = bits >> width & 1;
    return count;
}

/* EN 300 231: bytes 3 to 15. Byte `broken`, if any, has a bit whose halves are equal. */
static inline void draw_vps(const uint8_t bytes[13], int broken) {
    uint8_t elements[240];
    int count = put_bits(elements, 0, 0xAAAA8A99, 32);
    for (int i = 0; i < 13 * 8; i++) {
        bool bit = bytes[i / 8] >> (7 - i % 8) & 1;
        count = put_bits(elements, count, i == (broken - 3) * 8 + 4 ? 0 : bit ? 2 : 1, 2);
    }
    draw_elements(16, 12.5, 5, 5 / 7.0, elements, count);
}

/* EN 300 706: bytes 4 to 45, each with its first bit on air in bit 7. */
static inline void draw_teletext(int line, const uint8_t bytes[42], uint32_t framing_code) {
    uint8_t elements[360];
    int count = put_bits(elements, 0, 0xAAAA00 | framing_code, 24);
    for (int i = 0; i < 42; i++)
        count = put_bits(elements, count, bytes[i], 8);
    draw_elements(line, 10.2, 6.9375, 0.66, elements, count);
}

/* EN 300 294: 14 bits, the first on air in bit 13. Bit `broken`, if any, is missing. */
static inline void draw_wss(unsigned bits, int broken) {
    uint8_t elements[137];
    int count = put_bits(elements, put_bits(elements, 0, 0x1F1C71C7, 29), 0x1E3C1F, 24);
    for (int bit = 13; bit >= 0; bit--)
        count = put_bits(elements, count, bit == broken ? 0 : bits >> bit & 1 ? 070 : 007, 6);
    draw_elements(23, 11.0, 5, 5 / 7.0, elements, count);
}

#endif
