/* The monitor's recording, and the analysis that the first question after a feed sets off. */
#include "tv/monitor/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RING_SAMPLES = 3300000 /* six fields of 625 lines at a line rate 1 % low */
};

struct monitor {
    int16_t *ring;
    size_t next, held;
    bool analysed;
    pulse_list pulses;
    analysis seen;
};

monitor *monitor_new(void) {
    monitor *tv = allocate(1, sizeof *tv);
    tv->ring = allocate(RING_SAMPLES, sizeof *tv->ring);
    return tv;
}

void monitor_free(monitor *tv) {
    if (tv) {
        free(tv->pulses.items);
        free(tv->ring);
        free(tv);
    }
}

void monitor_feed(monitor *tv, const int16_t *millivolts, size_t count) {
    while (count) {
        size_t part = count < RING_SAMPLES - tv->next ? count : RING_SAMPLES - tv->next;
        memcpy(tv->ring + tv->next, millivolts, part * sizeof *millivolts);
        tv->next = (tv->next + part) % RING_SAMPLES;
        tv->held = tv->held + part < RING_SAMPLES ? tv->held + part : RING_SAMPLES;
        tv->analysed = false;
        millivolts += part;
        count -= part;
    }
}

static void reverse(int16_t *samples, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        int16_t kept = samples[i];
        samples[i] = samples[count - 1 - i];
        samples[count - 1 - i] = kept;
    }
}

/* Puts the oldest sample first, in place, so that no stage has to know about the ring. */
static void unwind(monitor *tv) {
    if (tv->held == RING_SAMPLES && tv->next) {
        reverse(tv->ring, tv->next);
        reverse(tv->ring + tv->next, RING_SAMPLES - tv->next);
        reverse(tv->ring, RING_SAMPLES);
        tv->next = 0;
    }
}

void monitor_forget(monitor *tv, size_t count) {
    if (count >= tv->held)
        return;
    unwind(tv);
    memmove(tv->ring, tv->ring + tv->held - count, count * sizeof *tv->ring);
    tv->next = tv->held = count;
    tv->analysed = false;
}

const analysis *monitor_analyse(monitor *tv, problem *why) {
    analysis *seen = &tv->seen;
    if (!tv->analysed) {
        unwind(tv);
        seen->signal = (sampled_video){tv->ring, (long)tv->held};
        find_pulses(&seen->signal, &tv->pulses);
        seen->field_count = find_fields(&seen->signal, &tv->pulses, seen->fields);
        if (seen->field_count) {
            seen->last = &seen->fields[seen->field_count - 1];
            lock_colour(&seen->signal, seen->last, &seen->colour);
        }
        tv->analysed = true;
    }
    if (seen->field_count)
        return seen;
    fail(why, "no complete field: the last %.1f ms of video have %s",
         (double)tv->held / CLOCK_HZ * 1e3,
         tv->pulses.count ? "no vertical sync with all its picture lines" : "no sync");
    return NULL;
}

bool monitor_is_current(monitor *tv, problem *why) {
    const analysis *seen = monitor_analyse(tv, why);
    if (!seen)
        return false;
    const field *f = seen->last;
    const double end = f->grid[f->lines - 1], age = (double)seen->signal.count - end;
    return age < MAX_FIELD_LINES * fmax(f->period, LINES_625.line_clocks) ||
           fail(why, "no complete field in the last %.1f ms", age / CLOCK_HZ * 1e3);
}

bool check_line(const analysis *seen, int line, problem *why) {
    if (line < 0 || line >= seen->last->lines)
        return fail(why, "no line %d: the field has lines 0 to %d", line, seen->last->lines - 1);
    return true;
}

bool fields_pair(const field *early, const field *late) {
    return late->follows && late->system == early->system;
}

void draw_frame(const sampled_video *signal, const field *early, const field *late, picture *out) {
    bool late_on_top = early->second && !late->second;
    out->height = 2 * late->system->picture_lines;
    draw_field(signal, early, late_on_top, out);
    draw_field(signal, late, !late_on_top, out);
}

bool monitor_picture(monitor *tv, picture *out, problem *why) {
    const analysis *seen = monitor_analyse(tv, why);
    if (!seen) {
        problem cause = *why;
        return fail(why, "no complete frame, and %s", cause.text);
    }
    for (int i = seen->field_count - 1; i > 0; i--) {
        const field *early = &seen->fields[i - 1], *late = &seen->fields[i];
        if (fields_pair(early, late)) {
            draw_frame(&seen->signal, early, late, out);
            return true;
        }
    }
    return fail(why, "no complete frame: the video has no two complete fields in a row");
}

bool monitor_line(monitor *tv, int line, line_samples *out, problem *why) {
    const analysis *seen = monitor_analyse(tv, why);
    if (!seen || !check_line(seen, line, why))
        return false;
    long from = lround(seen->last->grid[line]), length = lround(seen->last->period);
    if (from < 0 || from >= seen->signal.count)
        return fail(why, "line %d begins outside the recording", line);
    const long age = seen->signal.count - from;
    *out = (line_samples){seen->signal.mv + from, (size_t)(length < age ? length : age),
                          (uint64_t)age};
    return true;
}
