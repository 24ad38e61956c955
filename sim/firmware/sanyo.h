/* A driver for Sanyo's LC747xx, for any microcontroller: C99, no heap, three callbacks.
 * Compile it, and all that includes this file, with -DSANYO_CHIP=NAME, for a NAME.h in chips/.
 * A field that the chip lacks is then a compile error. For speed, SANYO_PORT_FILE may name a header
 * with a constant sanyo_fixed_port, whose callbacks are then inlined: see port_avr.h. */
#ifndef SANYO_H
#define SANYO_H

#include <stdbool.h>
#include <stdint.h>

/* A field's command, and its lowest bit and width in that command's two bytes. */
#define SANYO_FIELD(command, shift, width) ((command) << 8 | (shift) << 4 | (width))

#define SANYO_QUOTED(text) #text
/* clang-format off */
#define SANYO_HEADER(chip) SANYO_QUOTED(chips/chip.h) /* NOLINT(bugprone-macro-parentheses) */
/* clang-format on */
#include SANYO_HEADER(SANYO_CHIP)

/* SCL and SDA are open drain: high lets the line go. */
typedef enum {
    SANYO_PIN_CS,
    SANYO_PIN_SCLK,
    SANYO_PIN_SIN,
    SANYO_PIN_CS2,
    SANYO_PIN_SCLK2,
    SANYO_PIN_DOUT,
    SANYO_PIN_SCL,
    SANYO_PIN_SDA,
    SANYO_PIN_DAV /* SEPOUT, on a chip with I2C */
} sanyo_pin;

typedef struct {
    void (*set)(sanyo_pin pin, bool high);
    bool (*get)(sanyo_pin pin);
    void (*delay)(uint16_t microseconds); /* at least so long */
} sanyo_port;

typedef struct {
    const sanyo_port *port;
    uint16_t words[SANYO_COMMANDS]; /* as last sent: the chip's registers cannot be read */
} sanyo;

/* Resets the chip by command, and erases the screen. */
void sanyo_start(sanyo *osd, const sanyo_port *port);
/* Turns the display off for the erase, as the datasheets ask. */
void sanyo_clear(sanyo *osd);
/* As in sanyo_set(&osd, SANYO_VP, 10). False if the value is too large, or I2C gave no answer. */
bool sanyo_set(sanyo *osd, uint16_t field, uint8_t value);
/* As in sanyo_standard(&osd, SANYO_PAL). */
void sanyo_standard(sanyo *osd, uint16_t standard);
/* Each byte of `text` is a glyph's code. */
void sanyo_print(sanyo *osd, uint8_t row, uint8_t column, const char *text, bool attribute);
/* One frame of bytes, which the driver's memory of the fields does not follow. */
void sanyo_send(const sanyo *osd, const uint8_t *bytes, uint8_t count);

#if SANYO_THREE_WIRE || SANYO_I2C
/* Whether the slicer has a new result. */
bool sanyo_ready(const sanyo *osd);
/* Its first bytes. False if I2C gave no answer. */
bool sanyo_read(const sanyo *osd, uint8_t *bytes, uint8_t count);
#endif

#endif
