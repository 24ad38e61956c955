#include "sanyo.h"

/* Microseconds, each the datasheets' minimum rounded up. */
enum {
    SERIAL_HALF = 1,
    CS_HOLD = 2,
    CS_HIGH = 1,
    ERASE = 600,
    READ_HALF = 1,
    CS2_SETUP = 10,
    I2C_HALF = 5
};

enum {
    ADDRESS_BYTE = 0x80,
    CHARACTER_BYTE = 0x90,
    STANDARD_COMMAND = 5,
    I2C_ADDRESS = 0x7C
};

#ifdef SANYO_PORT_FILE
#include SANYO_PORT_FILE
#define port_of(osd) ((void)(osd), &sanyo_fixed_port)
#else
#define port_of(osd) ((osd)->port)
#endif

/* A macro, so that a callback that is inlined sees its pin as a constant. */
#define hold(osd, pin, high, microseconds)                                                         \
    (port_of(osd)->set(pin, high), port_of(osd)->delay(microseconds))

static void put_byte(const sanyo *osd, uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1) {
        port_of(osd)->set(SANYO_PIN_SIN, byte & 1);
        hold(osd, SANYO_PIN_SCLK, false, SERIAL_HALF);
        hold(osd, SANYO_PIN_SCLK, true, SERIAL_HALF);
    }
}

static void end_frame(const sanyo *osd) {
    port_of(osd)->delay(CS_HOLD);
    hold(osd, SANYO_PIN_CS, true, CS_HIGH);
}

void sanyo_send(const sanyo *osd, const uint8_t *bytes, uint8_t count) {
    hold(osd, SANYO_PIN_CS, false, SERIAL_HALF);
    while (count--)
        put_byte(osd, *bytes++);
    end_frame(osd);
}

void sanyo_print(sanyo *osd, uint8_t row, uint8_t column, const char *text, bool attribute) {
    const bool in_code = SANYO_GLYPHS < 256; /* the attribute is then each character's top bit */
    hold(osd, SANYO_PIN_CS, false, SERIAL_HALF);
    put_byte(osd, (uint8_t)(ADDRESS_BYTE | (row & 15)));
    put_byte(osd, column & 31);
    put_byte(osd, CHARACTER_BYTE | (attribute && !in_code));
    for (; *text; text++)
        put_byte(osd, (uint8_t)((uint8_t)*text % SANYO_GLYPHS | (attribute && in_code) << 7));
    end_frame(osd);
}

#if SANYO_I2C
/* Sends a bit, and returns what the bus made of it. */
static bool i2c_bit(const sanyo *osd, bool bit) {
    hold(osd, SANYO_PIN_SCL, false, 1);
    hold(osd, SANYO_PIN_SDA, bit, I2C_HALF - 1);
    hold(osd, SANYO_PIN_SCL, true, I2C_HALF);
    return port_of(osd)->get(SANYO_PIN_SDA);
}

static uint8_t i2c_byte(const sanyo *osd, uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++)
        byte = (uint8_t)(byte << 1 | i2c_bit(osd, byte >> 7));
    return byte;
}

static bool i2c_put(const sanyo *osd, uint8_t byte) {
    i2c_byte(osd, byte);
    return !i2c_bit(osd, true);
}

static bool i2c_start(const sanyo *osd, uint8_t address) {
    hold(osd, SANYO_PIN_SDA, false, I2C_HALF);
    return i2c_put(osd, address);
}

static bool i2c_stop(const sanyo *osd, bool answered) {
    i2c_bit(osd, false);
    hold(osd, SANYO_PIN_SDA, true, I2C_HALF);
    return answered;
}

bool sanyo_read(const sanyo *osd, uint8_t *bytes, uint8_t count) {
    if (!count) /* the chip would keep hold of the bus */
        return true;
    bool answered = i2c_start(osd, I2C_ADDRESS + 1);
    while (answered && count--) {
        *bytes++ = i2c_byte(osd, 0xFF);
        i2c_bit(osd, !count);
    }
    return i2c_stop(osd, answered);
}
#endif

#if SANYO_THREE_WIRE
static bool read_bit(const sanyo *osd) {
    hold(osd, SANYO_PIN_SCLK2, false, READ_HALF);
    bool bit = port_of(osd)->get(SANYO_PIN_DOUT);
    hold(osd, SANYO_PIN_SCLK2, true, READ_HALF);
    return bit;
}

bool sanyo_read(const sanyo *osd, uint8_t *bytes, uint8_t count) {
    hold(osd, SANYO_PIN_CS2, false, CS2_SETUP);
    read_bit(osd); /* the update bit */
    while (count--) {
        uint8_t byte = 0;
        for (uint8_t bit = 0; bit < 8; bit++)
            byte = (uint8_t)(byte << 1 | read_bit(osd));
        *bytes++ = byte;
    }
    hold(osd, SANYO_PIN_CS2, true, CS_HIGH);
    return true;
}
#endif

#if SANYO_THREE_WIRE || SANYO_I2C
bool sanyo_ready(const sanyo *osd) {
    return !port_of(osd)->get(SANYO_PIN_DAV);
}
#endif

static bool send_word(sanyo *osd, uint8_t command, uint16_t mask, uint16_t value) {
    static const uint8_t first_bytes[SANYO_COMMANDS] = SANYO_FIRST_BYTES;
    uint16_t word = osd->words[command] = (uint16_t)((osd->words[command] & ~mask) | value);
    const uint8_t bytes[] = {(uint8_t)(first_bytes[command] | word >> 8), (uint8_t)word};
#if SANYO_I2C
    if (SANYO_I2C_COMMANDS >> command & 1)
        return i2c_stop(osd, i2c_start(osd, I2C_ADDRESS) && i2c_put(osd, bytes[0]) &&
                                 i2c_put(osd, bytes[1]));
#endif
    sanyo_send(osd, bytes, sizeof bytes);
    return true;
}

bool sanyo_set(sanyo *osd, uint16_t field, uint8_t value) {
    const uint8_t command = (uint8_t)(field >> 8), shift = field >> 4 & 15, width = field & 15;
    const uint16_t mask = (uint16_t)(((1U << width) - 1) << shift);
    if (value >> width)
        return false;
    bool answered = send_word(osd, command, mask, (uint16_t)(value << shift));
    if (field == SANYO_RAMERS) /* it clears itself */
        osd->words[command] &= (uint16_t)~mask;
    for (uint8_t i = 0; field == SANYO_SYSRST && value && i < SANYO_COMMANDS; i++)
        osd->words[i] = 0;
    return answered;
}

void sanyo_standard(sanyo *osd, uint16_t standard) {
    send_word(osd, STANDARD_COMMAND, SANYO_STANDARD_BITS, standard);
}

void sanyo_clear(sanyo *osd) {
    const uint8_t was_on = osd->words[SANYO_DSPON >> 8] & 1;
    sanyo_set(osd, SANYO_DSPON, 0);
    sanyo_set(osd, SANYO_RAMERS, 1);
    port_of(osd)->delay(ERASE);
    sanyo_set(osd, SANYO_DSPON, was_on);
}

void sanyo_start(sanyo *osd, const sanyo_port *port) {
    *osd = (sanyo){.port = port};
    port->set(SANYO_PIN_SCLK, true);
#if SANYO_THREE_WIRE
    port->set(SANYO_PIN_SCLK2, true);
    port->set(SANYO_PIN_CS2, true);
#elif SANYO_I2C
    port->set(SANYO_PIN_SCL, true);
    port->set(SANYO_PIN_SDA, true);
#endif
    hold(osd, SANYO_PIN_CS, true, CS_HIGH);
    sanyo_set(osd, SANYO_SYSRST, 1);
    sanyo_clear(osd);
}
