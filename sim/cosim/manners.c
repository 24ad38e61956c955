#include "cosim/manners.h"

#include "run/progress.h"
#include "tools/capture/explain.h"

enum {
    CONTROL_COMMAND = 4,
    RAMERS = 1 << 10,
    DSPON = 1
};

static void tell_breach(bus *b, const timing_rule *rule, picoseconds time, picoseconds measured) {
    progress_clear();
    print_breach(stderr, b, rule, time, measured);
}

static bool ignore_frame(capture *c, bus_frame *frame) {
    return c && frame;
}

void manners_start(manners *m, const char *name) {
    static const uint32_t wired[] = {[ROLE_CS] = OSD_CS,
                                     [ROLE_SCLK] = OSD_SCLK,
                                     [ROLE_SIN] = OSD_SIN,
                                     [ROLE_SCL] = OSD_SCL,
                                     [ROLE_SDA] = OSD_SDA};
    m->listener.name = name;
    m->listener.on_frame = ignore_frame;
    m->decoder.c = &m->listener;
    m->decoder.on_breach = tell_breach;
    m->decoder.resolution = 1; /* a clock is no whole number of picoseconds */
    for (role r = 0; r < ROLE_COUNT; r++)
        m->decoder.pins.channel[r] = r < COUNT_OF(wired) ? __builtin_ctz(wired[r]) : NO_CHANNEL;
    manners_see_pins(m, 0, OSD_IDLE);
}

void manners_see_pins(manners *m, picoseconds time, uint32_t pins) {
    if (pins == m->pins)
        return;
    m->pins = pins;
    m->decoder.serial.frame.count = m->decoder.i2c.frame.count = 0; /* so no frame is too long */
    bus_levels(&m->decoder, time, pins);
}

/* A command's first byte acts before its second, so one command cannot do both. */
void manners_see_registers(void *context, const lockstep *from, uint64_t first,
                           const record *records, size_t count) {
    manners *m = context;
    const record *expected = lockstep_expected(from, first);
    (void)records;
    for (size_t i = 0; i < count; m->control = expected[i++].registers[CONTROL_COMMAND]) {
        char time[32];
        if (expected[i].registers[CONTROL_COMMAND] & ~m->control & RAMERS && m->control & DSPON)
            fprintf(
                stderr,
                "%s: warning at %s: RAMERS with the display on; the datasheets want DSPON = 0 "
                "first\n",
                m->listener.name,
                format_time(time, (picoseconds)(first + i) * PS_PER_US / (OSD_CLOCK_HZ / 1000000)));
    }
}
