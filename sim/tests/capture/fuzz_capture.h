/* For the fuzzers of the text captures: a reader, then every stage after it. */
#ifndef SIM_TESTS_FUZZ_CAPTURE_H
#define SIM_TESTS_FUZZ_CAPTURE_H

#include "capture/bus.h"
#include "capture/readers.h"
#include "capture/transcript.h"

#include <string.h>

typedef struct {
    survey activity;
    bus decoder;
    transcript vector;
} fuzz_stages;

static inline bool fuzz_levels(capture *c, picoseconds time, uint64_t levels) {
    fuzz_stages *s = c->context;
    survey_levels(&s->activity, c, time, levels);
    return bus_levels(&s->decoder, time, levels);
}

static inline bool fuzz_frame(capture *c, bus_frame *frame) {
    transcript *vector = &((fuzz_stages *)c->context)->vector;
    transcript_frame(vector, frame, explain_frame(frame, frame->count % OSD_TYPES, vector->out));
    return true;
}

static inline void fuzz_breach(bus *b, const timing_rule *rule, picoseconds time,
                               picoseconds measured) {
    if (measured < 0 || measured >= rule->least || time > b->c->end)
        __builtin_trap();
}

static inline int fuzz_capture(bool (*read)(capture *, line_reader *), const uint8_t *data,
                               size_t size) {
    static fuzz_stages s;
    static FILE *nowhere;
    FILE *stream = fmemopen((void *)data, size, "r");
    if (!stream)
        return 0;
    problem why;
    capture c = {"input", &why, 0, &s, fuzz_levels, fuzz_frame, .tick = PS_PER_NS};
    memset(&s, 0, sizeof s);
    s.decoder.c = &c;
    s.decoder.on_breach = fuzz_breach;
    for (role r = 0; r < ROLE_COUNT; r++)
        s.decoder.pins.channel[r] = r == ROLE_RST ? NO_CHANNEL : (int)r;
    if (!nowhere)
        nowhere = fopen("/dev/null", "w");
    transcript_start(&s.vector, nowhere, OSD_LC74776, 0, PS_PER_MS);
    line_reader lines;
    lines_start(&lines, stream, c.name);
    if (lines_next(&lines, &why) == LINE_READ && read(&c, &lines) && bus_finish(&s.decoder)) {
        survey_resolution(&s.activity, &c);
        choose_channels(&s.decoder.pins, &c, &s.activity, (const char *[ROLE_COUNT]){0});
    }
    fclose(stream);
    s.decoder.c = NULL;
    return 0;
}

#endif
