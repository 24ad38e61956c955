#include "tools/capture/explain.h"

#include <string.h>

enum {
    FIRST_BYTE = 0x80,
    ADDRESS_COMMAND = 0,
    CHARACTER_COMMAND = 1,
    FIRST_EXTENDED_COMMAND = 7
};

typedef struct {
    const bus_frame *frame;
    osd_type chip;
    const code_map *map;
    FILE *out;
    frame_effects effects;
} reading;

#define SAY(r, ...) ((r)->out ? (void)fprintf((r)->out, __VA_ARGS__) : (void)0)

const char *format_time(char text[32], picoseconds time) {
    snprintf(text, 32, "%.6f ms", (double)time / PS_PER_MS);
    return text;
}

static void oddity(reading *r, const char *what) {
    r->effects.odd = true;
    SAY(r, "  #     warning: %s\n", what);
}

static void note_effect(reading *r, const char *name, unsigned value) {
    r->effects.erases |= value && strcmp(name, "RAMERS") == 0;
    r->effects.shows |= value && strcmp(name, "DSPON") == 0;
    if (value && strcmp(name, "TSTMOD") == 0)
        oddity(r, "the datasheet forbids test mode");
    if ((value >= OSD_ROWS && strcmp(name, "V") == 0) ||
        (value >= OSD_COLUMNS && strcmp(name, "H") == 0))
        oddity(r, "the address is off the screen");
}

static void explain_fields(reading *r, unsigned command, uint8_t byte) {
    bool first = byte & FIRST_BYTE;
    unsigned unused = first ? byte & 0x0FU : byte;
    for (const osd_field *f = osd_fields; f->name; f++) {
        if (f->command != command || !(f->chips >> r->chip & 1) || (f->shift >= 8) != first)
            continue;
        unsigned mask = (1U << f->width) - 1, value = (unsigned)byte >> f->shift % 8 & mask;
        unused &= ~(mask << f->shift % 8);
        if (r->out)
            print_meaning(r->out, r->chip, f, value);
        note_effect(r, f->name, value);
    }
    /* An extended command's spare bits are its number. */
    if (unused && !(first && command >= FIRST_EXTENDED_COMMAND))
        oddity(r, "a bit is set that the datasheet shows as 0");
}

static void explain_characters(reading *r, size_t at) {
    const bus_frame *frame = r->frame;
    bool seven_bits = osd_chips[r->chip].glyphs < OSD_GLYPHS;
    size_t count = frame->count - at, marked = 0;
    r->effects.characters = count;
    SAY(r, "  #     %zu character%s, %s: \"", count, count == 1 ? "" : "s",
        r->map ? "by the map" : "as ASCII");
    for (; at < frame->count; at++) {
        unsigned byte = frame->bytes[at].value, code = seven_bits ? byte & 0x7F : byte;
        marked += code != byte;
        if (r->map && r->out)
            map_print_code(r->out, r->map, code);
        else
            SAY(r, code >= ' ' && code <= '}' && code != '<' ? "%c" : "<%02X>", code);
    }
    SAY(r, "\"\n");
    if (marked)
        SAY(r, "  #     %zu with the character attribute on\n", marked);
}

static void explain_commands(reading *r, size_t at) {
    const bus_frame *frame = r->frame;
    unsigned command = frame->i2c ? OSD_NO_COMMAND : ADDRESS_COMMAND;
    for (size_t start = at; at < frame->count; at++) {
        uint8_t byte = frame->bytes[at].value;
        bool first = byte & FIRST_BYTE;
        if (first)
            command = osd_command_number(r->chip, frame->i2c, byte);
        bool paired = first && command != CHARACTER_COMMAND && at + 1 < frame->count &&
                      !(frame->bytes[at + 1].value & FIRST_BYTE);
        SAY(r, "  # %02X", byte);
        if (paired)
            SAY(r, " %02X", frame->bytes[at + 1].value);
        r->effects.odd |= command == OSD_NO_COMMAND || (!first && at == start);
        if (command == OSD_NO_COMMAND) {
            SAY(r, ": not a command of the %s on this port\n", osd_type_name(r->chip));
        } else {
            SAY(r, ": %sCOMMAND%u, %s\n", first ? "" : "a second byte of ", command,
                command_title(command));
            explain_fields(r, command, byte);
            if (paired)
                explain_fields(r, command, frame->bytes[at + 1].value);
        }
        at += paired;
        if (command == CHARACTER_COMMAND) {
            explain_characters(r, at + 1);
            return;
        }
    }
}

static void explain_i2c(reading *r) {
    const bus_frame *frame = r->frame;
    unsigned address = frame->bytes[0].value;
    bool read = address & 1,
         ours = (address & ~1U) == SLICER_ADDRESS && osd_chips[r->chip].slicer == OSD_I2C;
    SAY(r, "  # %02X: %s address %02X, %s%s\n", address, read ? "read from" : "write to",
        address >> 1, ours ? "the VPS/PDC slicer" : "another device",
        frame->bytes[0].refused ? "; not acknowledged" : "");
    for (size_t i = 1; !read && i < frame->count; i++)
        if (frame->bytes[i].refused)
            SAY(r, "  # data byte %zu was not acknowledged\n", i);
    if (ours && !read)
        explain_commands(r, 1);
}

frame_effects explain_frame(const bus_frame *frame, osd_type chip, const code_map *map, FILE *out) {
    reading state = {frame, chip, map, out, {0}}, *r = &state;
    char time[32];
    SAY(r, frame->i2c ? "i2c:" : "frame:");
    for (size_t i = 0; out && i < frame->count; i++)
        SAY(r, " %02X", frame->bytes[i].value);
    SAY(r, "\n  # at %s\n", format_time(time, frame->start));
    if (frame->head_missing)
        SAY(r, "  # the capture starts inside this frame, so its bytes may be out of step\n");
    if (!frame->i2c)
        explain_commands(r, 0);
    else if (frame->count)
        explain_i2c(r);
    if (frame->spare_bits)
        SAY(r, "  # %u more bits make no whole byte, and are dropped\n", frame->spare_bits);
    if (frame->tail_missing)
        SAY(r, "  # the capture ends inside this frame\n");
    return r->effects;
}
