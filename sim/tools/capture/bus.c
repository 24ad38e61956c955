#include "tools/capture/bus.h"

#include "formats/capture/readers.h"
#include "tools/capture/explain.h"

#define NEVER INT64_MIN

/* The datasheets' Timing Characteristics: OSD write, and I2C. */
static const timing_rule sclk_high = {"tW(SCLK)", "SCLK high", 200 * PS_PER_NS},
                         sclk_low = {"tW(SCLK)", "SCLK low", 200 * PS_PER_NS},
                         cs_high = {"tW(CS)", "CS high", 1000 * PS_PER_NS},
                         cs_setup = {"tSU(CS)", "CS setup", 200 * PS_PER_NS},
                         cs_hold = {"tH(CS)", "CS hold", 2000 * PS_PER_NS},
                         sin_setup = {"tSU(SIN)", "SIN setup", 200 * PS_PER_NS},
                         sin_hold = {"tH(SIN)", "SIN hold", 200 * PS_PER_NS},
                         word_time = {"tword", "word time", 4200 * PS_PER_NS},
                         scl_period = {"fSCL", "SCL period", 10000 * PS_PER_NS},
                         scl_low = {"tLOW", "SCL low", 4700 * PS_PER_NS},
                         scl_high = {"tHIGH", "SCL high", 4000 * PS_PER_NS},
                         bus_free = {"tBUF", "bus release", 4700 * PS_PER_NS},
                         start_hold = {"tHD:STA", "START hold", 4000 * PS_PER_NS},
                         sda_setup = {"tSU:DAT", "SDA setup", 250 * PS_PER_NS},
                         stop_setup = {"tSU:STO", "STOP setup", 4000 * PS_PER_NS};

/* One sample, with a bit for each role. */
typedef struct {
    picoseconds now;
    unsigned high, rose, fell;
} step;

static bool has(unsigned roles, role r) {
    return roles >> r & 1;
}

void print_breach(FILE *out, const bus *b, const timing_rule *rule, picoseconds time,
                  picoseconds measured) {
    char text[32];
    fprintf(out, "%s: timing breach at %s: %s is %g ns, under the minimum of %g ns (%s)\n",
            b->c->name, format_time(text, time), rule->what, (double)measured / PS_PER_NS,
            (double)rule->least / PS_PER_NS, rule->symbol);
}

/* The true time may be up to a sample longer than the one measured. */
static void check(bus *b, const timing_rule *rule, picoseconds since, picoseconds now) {
    if (since == NEVER || now - since >= rule->least)
        return;
    if (now - since + b->resolution > rule->least) {
        b->unresolved++;
    } else {
        b->breaches++;
        b->on_breach(b, rule, now, now - since);
    }
}

static void begin_frame(port *p, picoseconds now, bool seen) {
    p->active = true;
    p->bits = 0;
    p->begin = seen ? now : NEVER;
    p->rise = p->fall = p->word = NEVER;
    p->frame.count = 0;
    p->frame.start = now;
    p->frame.head_missing = !seen;
}

static bool end_frame(bus *b, port *p, picoseconds now) {
    p->active = false;
    p->end = p->frame.end = now;
    p->frame.spare_bits = p->bits;
    if (p->frame.count || p->bits)
        return b->c->on_frame(b->c, &p->frame);
    b->empty_frames++;
    return true;
}

static bool serial_bit(bus *b, step s) {
    port *p = &b->serial;
    check(b, &sclk_low, p->fall, s.now);
    check(b, &sin_setup, p->data, s.now);
    if (p->rise == NEVER)
        check(b, &cs_setup, p->begin, s.now);
    p->rise = s.now;
    p->shift = p->shift >> 1 | (unsigned)has(s.high, ROLE_SIN) << 7;
    if (++p->bits < 8)
        return true;
    check(b, &word_time, p->word, s.now);
    p->word = s.now;
    p->bits = 0;
    return frame_add(b->c, &p->frame, s.now, (uint8_t)p->shift, false);
}

static bool serial_step(bus *b, step s) {
    port *p = &b->serial;
    if (has(s.fell, ROLE_CS)) {
        check(b, &cs_high, p->end, s.now);
        begin_frame(p, s.now, true);
    }
    if (has(s.rose | s.fell, ROLE_SIN)) {
        if (p->active && p->data <= p->rise)
            check(b, &sin_hold, p->rise, s.now);
        p->data = s.now;
    }
    if (!p->active)
        return true;
    bool ends = has(s.rose, ROLE_CS);
    if (has(s.fell, ROLE_SCLK)) {
        check(b, &sclk_high, p->rise, s.now);
        p->fall = s.now;
    }
    /* An edge in the same sample as the end of CS came first if a byte is waiting for it. */
    if (has(s.rose, ROLE_SCLK) && (!ends || p->bits) && !serial_bit(b, s))
        return false;
    if (ends)
        check(b, &cs_hold, p->rise, s.now);
    return !ends || end_frame(b, p, s.now);
}

static bool i2c_condition(bus *b, step s) {
    port *p = &b->i2c;
    bool start = has(s.fell, ROLE_SDA), was_active = p->active;
    if (was_active) {
        if (!start)
            check(b, &stop_setup, p->rise, s.now);
        p->bits -= p->bits > 0; /* the clock that leads up to a START or STOP carries no bit */
        if (!end_frame(b, p, s.now))
            return false;
    }
    if (start) {
        check(b, &bus_free, was_active ? NEVER : p->end, s.now);
        begin_frame(p, s.now, true);
    }
    return true;
}

static bool i2c_step(bus *b, step s) {
    port *p = &b->i2c;
    if (has(s.rose | s.fell, ROLE_SDA)) {
        if (has(s.high & ~s.rose, ROLE_SCL))
            return i2c_condition(b, s);
        p->data = s.now;
    }
    if (p->active && has(s.fell, ROLE_SCL)) {
        check(b, &start_hold, p->fall == NEVER ? p->begin : NEVER, s.now);
        check(b, &scl_high, p->rise, s.now);
        p->fall = s.now;
    }
    if (!p->active || !has(s.rose, ROLE_SCL))
        return true;
    check(b, &scl_low, p->fall, s.now);
    check(b, &scl_period, p->rise, s.now);
    check(b, &sda_setup, p->data, s.now);
    p->rise = s.now;
    p->shift = p->shift << 1 | has(s.high, ROLE_SDA);
    if (++p->bits < 9)
        return true;
    p->bits = 0;
    return frame_add(b->c, &p->frame, s.now, (uint8_t)(p->shift >> 1), p->shift & 1);
}

bool bus_levels(bus *b, picoseconds time, uint64_t levels) {
    unsigned high = 0;
    for (role r = 0; r < ROLE_COUNT; r++)
        if (b->pins.channel[r] == NO_CHANNEL || levels >> b->pins.channel[r] & 1)
            high |= 1U << r;
    step s = {time, high, high & ~b->levels, ~high & b->levels};
    b->levels = high;
    if (has(b->started ? s.rose | s.fell : ~high, ROLE_RST))
        b->on_reset(b, time, has(high, ROLE_RST));
    if (b->started)
        return serial_step(b, s) && i2c_step(b, s);
    b->started = b->i2c.frame.i2c = true;
    b->serial.end = b->serial.data = b->i2c.end = b->i2c.data = NEVER;
    if (!has(high, ROLE_CS))
        begin_frame(&b->serial, time, false);
    return true;
}

bool bus_finish(bus *b) {
    b->serial.frame.tail_missing = b->i2c.frame.tail_missing = true;
    return (!b->serial.active || end_frame(b, &b->serial, b->c->end)) &&
           (!b->i2c.active || end_frame(b, &b->i2c, b->c->end));
}
