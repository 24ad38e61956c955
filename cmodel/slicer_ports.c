/* DAV, the 3-wire port and I2C: docs/spec/slicer-ports.md. */
#include "slicer.h"

enum {
    I2C_WRITE_ADDRESS = OSD_I2C_ADDRESS,
    I2C_READ_ADDRESS = OSD_I2C_ADDRESS + 1,
    I2C_BITS = 8,
    STEADY_HIGH = 7,     /* three samples */
    TURN_CLOCKS = 3,     /* from the fall of SCL, so that SDA keeps its hold time */
    CONDITION_CLOCKS = 9 /* SDA may move this long before SCL is seen to fall */
};

enum {
    NO_EVENT,
    TURN,
    RISE,
    CONDITION
};

enum {
    IDLE,
    ADDRESS,
    WRITE,
    READ
};

/* A read works on a copy, so that it never mixes two packets. */
static void start_read(osd_slicer *slicer) {
    osd_read *read = &slicer->read;
    read->copy = slicer->packets.latest;
    read->bit = 0;
    read->taken = read->fresh;
    read->fresh = false;
}

static bool next_bit(osd_read *read) {
    if (read->bit == 8 * OSD_RESULT_BYTES)
        return true;
    int bit = read->bit++;
    return read->copy.bytes[bit / 8] & 0x80 >> bit % 8;
}

static void three_wire(osd_chip *chip) {
    osd_slicer *slicer = &chip->state.slicer;
    bool reading = slicer->pins & OSD_DOUT_OE;
    if (!reading)
        slicer->read.taken = false;
    if (osd_pin(chip, OSD_CS2)) {
        osd_drive(chip, OSD_DOUT_OE, false);
        osd_drive(chip, OSD_DOUT, true);
    } else if (!reading) {
        osd_drive(chip, OSD_DOUT_OE, true);
        osd_drive(chip, OSD_DOUT, !slicer->read.fresh); /* the update bit */
        slicer->read.clocked = false;
        start_read(slicer);
    } else if (osd_pin_fell(chip, OSD_SCLK2)) {
        if (slicer->read.clocked)
            osd_drive(chip, OSD_DOUT, next_bit(&slicer->read));
        slicer->read.clocked = true;
    }
}

/* While SCL is low: returns whether to pull SDA for the coming bit. */
static bool i2c_turn(osd_slicer *slicer) {
    osd_i2c *i2c = &slicer->i2c;
    if (i2c->count < I2C_BITS)
        return i2c->state == READ && !next_bit(&slicer->read);
    if (i2c->state != ADDRESS) {
        i2c->valid = i2c->state == WRITE;
        return i2c->valid;
    }
    i2c->state = i2c->byte == I2C_WRITE_ADDRESS  ? WRITE
                 : i2c->byte == I2C_READ_ADDRESS ? READ
                                                 : IDLE;
    if (i2c->state == READ)
        start_read(slicer);
    return i2c->state != IDLE;
}

static void i2c_transfer(osd_chip *chip) {
    osd_i2c *i2c = &chip->state.slicer.i2c;
    if (i2c->event == CONDITION) {
        osd_drive(chip, OSD_SDA_PULL, false);
        i2c->count = 0;
        i2c->start = !i2c->level;
        i2c->state = i2c->start ? ADDRESS : IDLE;
    } else if (i2c->event == TURN) {
        osd_drive(chip, OSD_SDA_PULL, i2c_turn(&chip->state.slicer));
    } else if (i2c->count < I2C_BITS) {
        i2c->count++;
        i2c->byte = (uint8_t)(i2c->byte << 1 | i2c->level);
    } else {
        i2c->count = 0;
        if (i2c->state == READ && i2c->level) /* not acknowledged */
            i2c->state = IDLE;
    }
}

static uint8_t i2c_event(osd_i2c *i2c) {
    unsigned moved = i2c->moved;
    i2c->moved = 0;
    if (!i2c->scl)
        return i2c->low <= TURN_CLOCKS && i2c->low++ == TURN_CLOCKS ? TURN : NO_EVENT;
    if (i2c->low > 0) {
        i2c->low = 0;
        i2c->level = i2c->sda;
        return RISE;
    }
    if (i2c->sda == i2c->level)
        return NO_EVENT;
    if (moved < CONDITION_CLOCKS) {
        i2c->moved = (uint8_t)(moved + 1);
        return NO_EVENT;
    }
    i2c->level = i2c->sda;
    return CONDITION;
}

static void filter_spikes(bool *line, uint8_t *samples, bool pin) {
    *samples = (uint8_t)((*samples << 1 | pin) & STEADY_HIGH);
    if (*samples == 0 || *samples == STEADY_HIGH)
        *line = pin;
}

static void i2c_port(osd_chip *chip) {
    osd_i2c *i2c = &chip->state.slicer.i2c;
    if (i2c->state != READ)
        chip->state.slicer.read.taken = false;
    i2c->start = i2c->valid = false;
    if (i2c->event != NO_EVENT)
        i2c_transfer(chip);
    i2c->event = i2c_event(i2c);
    filter_spikes(&i2c->scl, &i2c->scl_samples, osd_pin(chip, OSD_SCL));
    filter_spikes(&i2c->sda, &i2c->sda_samples, osd_pin(chip, OSD_SDA));
}

void osd_ports_reset(osd_chip *chip) {
    chip->state.slicer.pins = OSD_DAV | OSD_DOUT;
    chip->state.slicer.i2c = (osd_i2c){.scl_samples = STEADY_HIGH,
                                       .sda_samples = STEADY_HIGH,
                                       .scl = true,
                                       .sda = true,
                                       .level = true};
}

void osd_ports_tick(osd_chip *chip) {
    osd_slicer *slicer = &chip->state.slicer;
    osd_read *read = &slicer->read;
    bool available = read->fresh || (read->taken && osd_guess(chip, OSD_GUESS_DAV_AT_END));
    osd_drive(chip, OSD_DAV, !available);
    if (osd_has(chip)->slicer == OSD_I2C)
        i2c_port(chip);
    else
        three_wire(chip);
    if (slicer->packets.commit)
        read->fresh = true;
    if (slicer->changed)
        read->fresh = false;
}
