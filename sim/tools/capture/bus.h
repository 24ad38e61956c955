/* Decodes the 3-wire port and I2C from levels into frames, and checks their timing. */
#ifndef SIM_TOOLS_CAPTURE_BUS_H
#define SIM_TOOLS_CAPTURE_BUS_H

#include "tools/capture/channels.h"

typedef struct {
    const char *symbol, *what;
    picoseconds least;
} timing_rule;

typedef struct {
    bool active;
    unsigned bits, shift;
    picoseconds begin, end, rise, fall, data, word; /* when each last happened */
    bus_frame frame;
} port;

typedef struct bus bus;
struct bus {
    /* The caller zeroes the struct and sets these. Frames go to the capture's on_frame. */
    capture *c;
    wiring pins;
    picoseconds resolution;
    void (*on_breach)(bus *b, const timing_rule *rule, picoseconds time, picoseconds measured);
    void (*on_reset)(bus *b, picoseconds time, bool high); /* if RST has a channel */

    uint64_t breaches;
    uint64_t unresolved; /* under a minimum by less than the resolution */
    uint64_t empty_frames;
    bool started;
    unsigned levels; /* a bit for each role */
    port serial, i2c;
};

void print_breach(FILE *out, const bus *b, const timing_rule *rule, picoseconds time,
                  picoseconds measured);

bool bus_levels(bus *b, picoseconds time, uint64_t levels);
/* Hands over the frames that the capture ends in. */
bool bus_finish(bus *b);

#endif
