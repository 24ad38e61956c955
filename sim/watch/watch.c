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

static void record_video(watch *w, const record *design, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t at = (w->clock + i) % TAPE_CLOCKS;
        w->cvout[at] = design[i].out & OSD_CVOUT;
        w->cvin[at] = (uint8_t)design[i].in;
    }
    if ((w->clock + count) % TAPE_CLOCKS < TAPE_OVERLAP + count) {
        memcpy(w->cvout + TAPE_CLOCKS, w->cvout, TAPE_OVERLAP * sizeof *w->cvout);
        memcpy(w->cvin + TAPE_CLOCKS, w->cvin, TAPE_OVERLAP);
    }
}

static bool has_orders(const watch *w, const record *model) {
    return bits_at(model->probe, PROBE_WRITE, 1) || (model->in & ORDER_PINS) != w->asked.pins ||
           memcmp(model->registers, w->last_registers, sizeof model->registers) != 0;
}

static bool is_sync(const watch *w, const record *design) {
    return 2 * (int)(design->out & OSD_CVOUT) < w->codes[OSD_MV_SYNC] + w->codes[OSD_MV_BURST_LOW];
}

static bool has_line(const watch *w, const record *model) {
    return bits_at(model->probe, PROBE_H, 11) == 0 ||
           bits_at(model->probe, PROBE_LINE, 10) < w->input.line;
}

void watch_feed(watch *w, const record *design, const record *model, size_t count) {
    const uint64_t first = w->clock;
    uint64_t from = first, next_sent = take_sent_lines(w);
    record_video(w, design, count);
    for (size_t i = 0; i < count; i++) {
        const record *m = &model[i];
        bool ordered = has_orders(w, m), edge = is_sync(w, &design[i]) != w->sync.low;
        if (!ordered && !edge && !has_line(w, m) && first + i < next_sent)
            continue;
        w->clock = first + i;
        w->source_line = m->source_line;
        next_sent = take_sent_lines(w);
        if (ordered) {
            lines_pass_time(w, from);
            from = w->clock;
            orders_follow(w, m);
            memcpy(w->last_registers, m->registers, sizeof m->registers);
        }
        if (edge)
            lines_edge(w, !w->sync.low);
        if (has_line(w, m))
            input_line(w, bits_at(m->probe, PROBE_LINE, 10), bits_at(m->probe, PROBE_H, 11) == 0);
    }
    w->clock = first + count;
    w->source_line = model[count - 1].source_line;
    lines_pass_time(w, from);
}

void watch_flush(watch *w) {
    field_judge(w);
}

const watch_status *watch_look(const watch *w) {
    return &w->status;
}
