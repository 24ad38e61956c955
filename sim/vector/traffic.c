/* The statements of the host: reset, pin, send, text, i2c, read and timing. */
#include "vector/script.h"

enum {
    I2C_READ_ADDRESS = OSD_I2C_ADDRESS + 1,
    MAX_HALF_PERIOD = 100000,
    VPM_COMMAND = 13
};

static bool handle_reset(script *s) {
    host_reset(s->mcu);
    return take_end(&s->words);
}

static bool handle_pin(script *s) {
    const signal_info *pin = NULL;
    unsigned value = 0;
    if (!take_pin(s, SIGNAL_INPUT, &pin))
        return false;
    if (pin->width != 1)
        return fail(s->why, "CVIN is analog: feed it with a video statement or --video");
    if (!take_pin_value(s, pin, &value))
        return false;
    rig_set(s->mcu->rig, 1U << pin->shift, value);
    return take_end(&s->words);
}

/* At least one, up to the end of the line or a final `more`. */
static bool take_bytes(script *s, size_t *count, bool *more) {
    *count = 0;
    do {
        if (!take_byte(&s->words, &s->bytes[(*count)++]))
            return false;
    } while (words_left(&s->words) && !(more && (*more = take_keyword(&s->words, "more"))));
    return take_end(&s->words);
}

static bool handle_send(script *s) {
    size_t count = 0;
    if (!take_bytes(s, &count, NULL))
        return false;
    host_send(s->mcu, s->bytes, count);
    return true;
}

static bool handle_text(script *s) {
    enum {
        HEAD = 3
    };
    int row = 0, column = 0;
    size_t count = 0;
    if (!take_cell(s, &row, &column) ||
        !take_text(&s->words, s->bytes + HEAD, MAX_TEXT_CODES, &count) || !take_end(&s->words))
        return false;
    for (size_t i = 0; i < count; i++)
        if (s->bytes[HEAD + i] >= traits_of(s)->glyphs)
            return fail(s->why, "the %s has no code %02X", osd_type_name(s->type),
                        s->bytes[HEAD + i]);
    s->bytes[0] = (uint8_t)(0x80 | row);
    s->bytes[1] = (uint8_t)column;
    s->bytes[2] = 0x90;
    host_send(s->mcu, s->bytes, HEAD + count);
    return true;
}

static void announce_read(script *s, size_t count) {
    s->read_count = count;
    if (can_judge(s))
        s->listener->read(s->listener->context, s->read, count,
                          last_record(s).registers[VPM_COMMAND] & 15U);
}

static bool handle_i2c(script *s) {
    words *w = &s->words;
    bool more = false;
    if (traits_of(s)->slicer != OSD_I2C)
        return fail(s->why, "the %s has no I2C port", osd_type_name(s->type));
    if (take_keyword(w, "write")) {
        size_t count = 0;
        if (!take_bytes(s, &count, &more))
            return false;
        s->acknowledged = host_i2c_write(s->mcu, s->bytes, count, !more);
        return true;
    }
    uint8_t address = 0;
    long long count = 0;
    if (!take_keyword(w, "read"))
        return fail(s->why, "expected i2c write or i2c read");
    if (!take_byte(w, &address) || !take_integer(w, "a count", 0, MAX_READ_BYTES, &count))
        return false;
    more = take_keyword(w, "more");
    s->acknowledged = host_i2c_read(s->mcu, address, s->read, (size_t)count, !more);
    announce_read(s, (size_t)count);
    return take_end(w);
}

static bool handle_read(script *s) {
    long long count = 0;
    if (traits_of(s)->slicer == OSD_NO_SLICER)
        return fail(s->why, "the %s has no slicer to read", osd_type_name(s->type));
    if (!take_integer(&s->words, "a count of bytes", 1, MAX_READ_BYTES, &count))
        return false;
    if (traits_of(s)->slicer == OSD_THREE_WIRE)
        s->update_bit = host_read_three_wire(s->mcu, s->read, (size_t)count);
    else
        s->acknowledged = host_i2c_read(s->mcu, I2C_READ_ADDRESS, s->read, (size_t)count, true);
    announce_read(s, (size_t)count);
    return take_end(&s->words);
}

static bool handle_timing(script *s) {
    bool serial = take_keyword(&s->words, "serial");
    if (!serial && !take_keyword(&s->words, "read"))
        return fail(s->why, "expected timing serial or timing read");
    long long half = 0;
    if (!take_integer(&s->words, "a half period in clocks", 1, MAX_HALF_PERIOD, &half))
        return false;
    if (serial)
        s->mcu->serial_half = (unsigned)half;
    else
        s->mcu->read_half = s->mcu->i2c_half = (unsigned)half;
    return take_end(&s->words);
}

const statement host_statements[] = {{"send", handle_send},     {"pin", handle_pin},
                                     {"text", handle_text},     {"reset", handle_reset},
                                     {"i2c", handle_i2c},       {"read", handle_read},
                                     {"timing", handle_timing}, {NULL, NULL}};
