#include "formats/capture/analog.h"

#include <math.h>
#include <stdlib.h>

enum {
    LOGIC_PROOF_ROWS = 1000, /* of nothing but 0 and 1, after which the table is taken for logic */
    EXTREMES = 4             /* the highest and the lowest three samples may be spikes */
};

#define HYSTERESIS 0.15 /* of the swing, each way */
#define TTL_THRESHOLD_VOLTS 1.4

typedef struct {
    uint64_t samples, not_logic;
    bool fractional;
    double first, top[EXTREMES], bottom[EXTREMES]; /* `bottom` is negated */
    double middle, span;

    /* From the second pass; the index is the side of the middle. */
    double sum[2];
    uint64_t count[2], near_middle, crossings;
    bool side;
} signal_facts;

typedef struct {
    table *t;
    const channel_column *columns;
    signal_facts facts[CAPTURE_MAX_CHANNELS];
    bool any_analog;
} surveyor;

int analog_level(const channel_slice *slice, const char *cell, bool level) {
    long double value;
    if (!*cell) /* some oscilloscopes give each channel its own rows */
        return level;
    if (!cell_measurement(cell, &value))
        return -1;
    return slice->steady ? slice->first_level : level ? value > slice->fall : value >= slice->rise;
}

static void keep_highest(double highest[EXTREMES], uint64_t seen, double value) {
    for (size_t i = 0; i < EXTREMES && i <= seen; i++)
        if (i == seen || value > highest[i]) {
            double lower = highest[i];
            highest[i] = value;
            value = lower;
        }
}

static void find_range(signal_facts *f, double value) {
    f->first = f->samples ? f->first : value;
    f->not_logic += value != 0 && value != 1;
    f->fractional |= value != floor(value);
    keep_highest(f->top, f->samples, value);
    keep_highest(f->bottom, f->samples, -value);
    f->samples++;
}

static void find_levels(signal_facts *f, double value) {
    bool side = value > f->middle;
    f->crossings += side != f->side && f->count[0] + f->count[1];
    f->side = side;
    f->sum[side] += value;
    f->count[side]++;
    f->near_middle += fabs(value - f->middle) < f->span / 10;
}

/* One stray 2 among 0s and 1s is an error to report, not a voltage. */
static bool is_analog(const surveyor *s, unsigned channel) {
    const signal_facts *f = &s->facts[channel];
    return s->columns[channel].volts > 0 || f->fractional || f->not_logic > 1;
}

/* Bad cells and rows are left for the reading to report. */
static bool pass(surveyor *s, void (*take)(signal_facts *f, double value)) {
    table *t = s->t;
    table_place start;
    table_mark(t, &start);
    line_status status = LINE_READ;
    for (uint64_t rows = 0; status == LINE_READ && (s->any_analog || rows < LOGIC_PROOF_ROWS);
         rows++, status = table_next_row(t))
        for (unsigned i = 0; i < t->c->channels; i++) {
            long double value;
            if (cell_measurement(table_cell(&t->row, s->columns[i].column), &value) &&
                isfinite(value))
                take(&s->facts[i], (double)value);
            s->any_analog |= is_analog(s, i);
        }
    return status != LINE_ERROR && table_return(t, &start);
}

static void settle_range(signal_facts *f) {
    size_t inner = EXTREMES - 1;
    bool spare = f->samples > 4 * (uint64_t)EXTREMES &&
                 f->top[inner] + f->bottom[inner] > (f->top[0] + f->bottom[0]) / 5;
    size_t at = spare ? inner : 0;
    f->middle = (f->top[at] - f->bottom[at]) / 2;
    f->span = f->top[at] + f->bottom[at];
}

typedef struct {
    double low, high, volts;
} level_pair;

static level_pair levels_of(const surveyor *s, unsigned channel) {
    const signal_facts *f = &s->facts[channel];
    double low = f->count[0] ? f->sum[0] / (double)f->count[0] : f->middle;
    return (level_pair){low, f->count[1] ? f->sum[1] / (double)f->count[1] : low,
                        s->columns[channel].volts > 0 ? s->columns[channel].volts : 1};
}

/* In volts. Noise alone dwells near its middle, which a signal only passes through. */
static double swing(const surveyor *s, unsigned channel) {
    const signal_facts *f = &s->facts[channel];
    level_pair l = levels_of(s, channel);
    return 5 * f->near_middle > 2 * f->samples ? 0 : (l.high - l.low) * l.volts;
}

/* A channel that barely moves beside the widest one is steady, and is judged by that one's
 * threshold. */
static void choose_slices(const surveyor *s) {
    capture *c = s->t->c;
    double widest = 0, widest_threshold = TTL_THRESHOLD_VOLTS;
    for (unsigned i = 0; i < c->channels; i++) {
        level_pair l = levels_of(s, i);
        if (is_analog(s, i) && s->facts[i].crossings > 1 && swing(s, i) > widest) {
            widest = swing(s, i);
            widest_threshold = (l.low + l.high) / 2 * l.volts;
        }
    }
    for (unsigned i = 0; i < c->channels; i++) {
        if (!is_analog(s, i))
            continue;
        level_pair l = levels_of(s, i);
        double threshold = (l.low + l.high) / 2, margin = (l.high - l.low) * HYSTERESIS;
        bool steady = swing(s, i) <= widest / 16;
        bool high = steady ? threshold * l.volts > widest_threshold : s->facts[i].first > threshold;
        c->slices[i] = (channel_slice){true, steady, high, threshold - margin, threshold + margin};
        if (steady)
            capture_note(c, "'%s' stays near %.3g V, so it is read as %s throughout",
                         channel_label(c, i), threshold * l.volts, high ? "high" : "low");
        else
            capture_note(c,
                         "'%s' has levels of %.3g and %.3g V: its threshold is %.3g V, with "
                         "hysteresis of +-%.2g V",
                         channel_label(c, i), l.low * l.volts, l.high * l.volts,
                         threshold * l.volts, margin * l.volts);
    }
}

bool analog_survey(table *t, const channel_column columns[]) {
    surveyor *s = allocate(1, sizeof *s);
    s->t = t;
    s->columns = columns;
    bool ok = pass(s, find_range);
    for (unsigned i = 0; i < t->c->channels; i++)
        settle_range(&s->facts[i]);
    ok = ok && (!s->any_analog || pass(s, find_levels));
    if (ok)
        choose_slices(s);
    free(s);
    return ok;
}
