/* The serial port, the registers and VRAM writes: docs/spec/commands.md. */
#include "model.h"

/* Register words. */
enum {
    ADDRESS = 0,
    IN_FORCE = 1,
    DISPLAY_CONTROL = 4,
    FIRST_LINE_COLOUR = 8,
    LAST_LINE_COLOUR = 10,
    I2C_IN_FORCE = 19
};

/* Parts of a byte and of a word. */
enum {
    FIRST_BYTE_FLAG = 0x80,
    FIRST_BYTE_DATA = 0xF00,
    SECOND_BYTE_DATA = 0x07F,
    COMMAND = 0x1F,
    AT = 0x100,
    RAMERS = 0x400,
    SYSRST = 0x100
};

enum {
    WRITE_CHARACTERS = 1, /* COMMAND1 */
    ERASE_CLOCKS = 13500, /* 500 us */
    ERASE_CELL_CLOCKS = 32,
    ROW_STRIDE = 32, /* of a VRAM address */
    WRITE_ADDRESS_SHIFT = 1,
    WRITE_DATA_SHIFT = 10
};

static void set_bits(osd_chip *chip, unsigned word, unsigned mask, unsigned value) {
    unsigned was = chip->registers[word];
    unsigned now = (was & ~mask) | (value & mask & chip->state.fixed.register_bits[word]);
    chip->registers[word] = (uint16_t)now;
    if (now != was && word > IN_FORCE)
        chip->state.stale = true;
}

static void clear_registers(osd_chip *chip, unsigned display_control) {
    for (unsigned word = 0; word < OSD_REGISTERS; word++)
        set_bits(chip, word, ~0U, word == DISPLAY_CONTROL ? display_control : 0);
    chip->state.port.erase = 0;
}

static void start_write(osd_chip *chip, unsigned row, unsigned column, unsigned cell) {
    if (row < OSD_ROWS && column < OSD_COLUMNS)
        chip->state.port.write =
            1 | (ROW_STRIDE * row + column) << WRITE_ADDRESS_SHIFT | cell << WRITE_DATA_SHIFT;
}

static void finish_write(osd_chip *chip) {
    uint32_t write = chip->state.port.write;
    if (!write)
        return;
    unsigned address = write % (1 << WRITE_DATA_SHIFT) >> WRITE_ADDRESS_SHIFT;
    chip->vram[address / ROW_STRIDE][address % ROW_STRIDE] = (uint16_t)(write >> WRITE_DATA_SHIFT);
    chip->state.port.write = 0;
}

/* COMMAND1: what a character's byte puts into VRAM. */
unsigned osd_cell_of(const osd_chip *chip, bool at, unsigned byte) {
    if (osd_has(chip)->glyphs == OSD_GLYPHS && !osd_guess(chip, OSD_GUESS_PRINTED_COMMAND1))
        return (at ? OSD_ATTRIBUTE : 0) | byte;
    unsigned code = byte & 0x7F;
    if ((code | 0x80) >= OSD_SPACE)
        code |= 0x80;
    return (byte & 0x80 ? OSD_ATTRIBUTE : 0) | code;
}

static void write_character(osd_chip *chip, unsigned byte) {
    unsigned row = chip->registers[ADDRESS] >> 8;
    unsigned column = chip->registers[ADDRESS] & SECOND_BYTE_DATA;
    if (!chip->state.bits.RAMERS)
        start_write(chip, row, column, osd_cell_of(chip, chip->registers[IN_FORCE] & AT, byte));
    if (++column >= OSD_COLUMNS) {
        column = 0;
        if (++row >= OSD_ROWS)
            row = osd_guess(chip, OSD_GUESS_NO_ROW_WRAP) ? OSD_ROWS : 0;
    }
    chip->registers[ADDRESS] = (uint16_t)(row << 8 | column);
}

static void first_byte(osd_chip *chip, uint8_t byte) {
    unsigned command = osd_command_number(chip->desc.type, false, byte);
    set_bits(chip, IN_FORCE, COMMAND, command);
    if (command == OSD_NO_COMMAND)
        return;
    /* Only the end of the erase clears RAMERS. */
    unsigned held = command == DISPLAY_CONTROL ? chip->registers[command] & RAMERS : 0;
    set_bits(chip, command, FIRST_BYTE_DATA, (unsigned)byte << 8 | held);
}

/* The row that LNA, LNB or LNC names, from 1; 0 for none. */
static int named_line(unsigned word) {
    return osd_min((int)(word >> 3 & 15), OSD_ROWS);
}

static void second_byte(osd_chip *chip, unsigned command, unsigned byte) {
    if (command == OSD_NO_COMMAND)
        return;
    /* COMMAND8 to 10: of two settings for one line, the earlier is reset. */
    if (command >= FIRST_LINE_COLOUR && command <= LAST_LINE_COLOUR &&
        osd_has(chip)->one_colour_a_line && named_line(byte))
        for (unsigned other = FIRST_LINE_COLOUR; other <= LAST_LINE_COLOUR; other++)
            if (named_line(chip->registers[other]) == named_line(byte))
                set_bits(chip, other, SECOND_BYTE_DATA, 0);
    set_bits(chip, command, SECOND_BYTE_DATA, byte);
}

static void execute(osd_chip *chip, uint8_t byte) {
    unsigned command = chip->registers[IN_FORCE] & COMMAND;
    if (command == WRITE_CHARACTERS)
        write_character(chip, byte);
    else if (byte & FIRST_BYTE_FLAG)
        first_byte(chip, byte);
    else
        second_byte(chip, command, byte);
}

static void execute_i2c(osd_chip *chip, uint8_t byte) {
    unsigned command = chip->registers[I2C_IN_FORCE];
    if (byte & FIRST_BYTE_FLAG) {
        command = osd_command_number(chip->desc.type, true, byte);
        chip->registers[I2C_IN_FORCE] = (uint16_t)(command == OSD_NO_COMMAND ? 0 : command);
    } else if (command) {
        second_byte(chip, command, byte);
    }
}

static void end_erase(osd_chip *chip) {
    chip->state.port.erase = 0;
    set_bits(chip, DISPLAY_CONTROL, RAMERS, 0);
}

static void erase(osd_chip *chip) {
    unsigned e = chip->state.port.erase++;
    unsigned address = e / ERASE_CELL_CLOCKS;
    if (e % ERASE_CELL_CLOCKS == 0)
        start_write(chip, address / ROW_STRIDE, address % ROW_STRIDE, OSD_TRANSPARENT);
    if (e == ERASE_CLOCKS - 1)
        end_erase(chip);
}

static void gather_bits(osd_chip *chip) {
    osd_port *port = &chip->state.port;
    port->complete = false;
    if (osd_pin(chip, OSD_CS)) {
        port->count = 0;
    } else if (osd_pin_rose(chip, OSD_SCLK)) {
        port->shift = (uint8_t)(port->shift >> 1 | osd_pin(chip, OSD_SIN) << 7);
        port->count = (port->count + 1) & 7;
        port->complete = port->count == 0;
    }
}

void osd_commands_reset(osd_chip *chip) {
    finish_write(chip);
    clear_registers(chip, osd_guess(chip, OSD_GUESS_RESET_ERASES) ? RAMERS : 0);
    chip->state.port = (osd_port){0};
}

void osd_commands_tick(osd_chip *chip) {
    const osd_port *port = &chip->state.port;
    const osd_i2c *i2c = &chip->state.slicer.i2c;
    finish_write(chip);
    if (chip->state.bits.SYSRST) {
        clear_registers(chip, osd_pin(chip, OSD_CS) ? 0 : SYSRST);
    } else {
        if (chip->state.bits.RAMERS)
            erase(chip);
        if (port->complete)
            execute(chip, port->shift);
        if (osd_pin(chip, OSD_CS))
            chip->registers[IN_FORCE] &= AT;
        if (i2c->start)
            chip->registers[I2C_IN_FORCE] = 0;
        if (i2c->valid)
            execute_i2c(chip, i2c->byte);
    }
    gather_bits(chip);
}

/* Brings the settings up to date, with any write or erase done at once. */
void osd_commands_settle(osd_chip *chip) {
    finish_write(chip);
    if (chip->registers[DISPLAY_CONTROL] & SYSRST) {
        clear_registers(chip, SYSRST);
    } else if (chip->registers[DISPLAY_CONTROL] & RAMERS) {
        osd_clear_vram(chip);
        end_erase(chip);
    }
    if (chip->state.stale)
        osd_settings_decode(chip);
}

void osd_clear_vram(osd_chip *chip) {
    for (int row = 0; row < OSD_ROWS; row++)
        for (int column = 0; column < OSD_COLUMNS; column++)
            chip->vram[row][column] = OSD_TRANSPARENT;
}

/* What CS high does. */
static void deselect(osd_chip *chip) {
    if (chip->state.bits.SYSRST)
        clear_registers(chip, 0);
    chip->registers[IN_FORCE] &= AT;
    osd_commands_settle(chip);
}

/* One chip-select frame, at once. */
void osd_commands_frame(osd_chip *chip, const uint8_t *bytes, size_t count) {
    deselect(chip);
    for (size_t i = 0; i < count && !chip->state.bits.SYSRST; i++) {
        execute(chip, bytes[i]);
        osd_commands_settle(chip);
    }
    deselect(chip);
}
