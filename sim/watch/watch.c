/* Records the design's video, and hands each event to the instruments. */
#include "lockstep/signals.h"
#include "watch/parts.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ORDER_PINS = OSD_RST | OSD_MUTE | OSD_CTRL2
};

const char *const instrument_units[INSTRUMENTS] = {"lines", "pixels", "samples", "reads"};

watch *watch_new(const osd_desc *desc, finding_listener *listener, void *context) {
    watch *w = allocate(1, sizeof *w);
    w->listener = listener;
    w->context = context;
    w->pixels = pixels_new();
    w->reads = reads_new();
    w->input.latency = -1;
    for (osd_voltage v = 0; v < OSD_VOLTAGES; v++)
        w->codes[v] = (osd_millivolts(desc, v) + OSD_MV_PER_CODE / 2) / OSD_MV_PER_CODE;
    orders_start(w, desc);
    return w;
}

void watch_free(watch *w) {
    if (w) {
        free(w->pixels);
        free(w->reads);
    }
    free(w);
}

bool report(watch *w, instrument by, const picture *marked, const char *format, ...) {
    if (w->status.failed[by])
        return false;
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    w->status.failed[by] = true;
    w->listener(w->context, &(finding){by, w->source_line, cause, marked});
    return false;
}

void watch_sent(watch *w, uint64_t clock, const sent_line *line) {
    uint64_t count = w->sent_count;
    w->sent[count % SENT_LINES].clock = clock;
    w->sent[count % SENT_LINES].line = *line;
    w->sent_count = count + 1;
}

/* Returns the clock of the next one that waits. */
static uint64_t take_sent_lines(watch *w) {
    for (; w->sent_taken < w->sent_count; w->sent_taken++) {
        uint64_t clock = w->sent[w->sent_taken % SENT_LINES].clock;
        if (clock > w->clock)
            return clock;
        input_sent(w, clock, &w->sent[w->sent_taken % SENT_LINES].line);
        reads_sent(w, clock, &w->sent[w->sent_taken % SENT_LINES].line);
    }
    return UINT64_MAX;
}

void watch_feed(watch *w, const record *design, const record *model, size_t count) {
    const int sync_below = (w->codes[OSD_MV_SYNC] + w->codes[OSD_MV_BURST_LOW]) / 2;
    uint64_t from = w->clock, next_sent = take_sent_lines(w);
    for (size_t i = 0; i < count; i++, w->clock++) {
        const record *m = &model[i];
        int code = (int)(design[i].out & OSD_CVOUT);
        w->cvout[w->clock % TAPE_CLOCKS] = (uint16_t)code;
        w->cvin[w->clock % TAPE_CLOCKS] = (uint8_t)m->in;
        w->source_line = m->source_line;
        if (w->clock >= next_sent)
            next_sent = take_sent_lines(w);
        if (bits_at(m->probe, PROBE_WRITE, 1) || (m->in & ORDER_PINS) != w->asked.pins ||
            memcmp(m->registers, w->last_registers, sizeof m->registers) != 0) {
            lines_pass_time(w, from);
            from = w->clock;
            orders_follow(w, m);
            w->asked.pins = m->in & ORDER_PINS;
            memcpy(w->last_registers, m->registers, sizeof m->registers);
        }
        if ((code < sync_below) != w->sync.low)
            lines_edge(w, code < sync_below);
        if (bits_at(m->probe, PROBE_H, 11) == 0 ||
            bits_at(m->probe, PROBE_LINE, 10) < w->input.line)
            input_line(w, bits_at(m->probe, PROBE_LINE, 10), bits_at(m->probe, PROBE_H, 11) == 0);
    }
    lines_pass_time(w, from);
}

void watch_flush(watch *w) {
    field_judge(w);
}

const watch_status *watch_look(const watch *w) {
    return &w->status;
}
