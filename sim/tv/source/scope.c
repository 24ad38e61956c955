#include "tv/source/scope.h"

#include "formats/capture/readers.h"
#include "lc747xx.h"
#include "tv/source/regrid.h"

#include <endian.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <soxr.h>
#include <string.h>

enum {
    BLOCK = 4096,
    FINEST_GRID_PS = 2000,
    HARMLESS_PS = 100 /* of error in a time: a sixth of a degree of subcarrier */
};
static const double LEAST_HZ = 10e6, MOST_HZ = 100e9, MOST_VOLTS = 32;

typedef struct {
    capture *file;
    FILE *samples;
    uint64_t count, beyond, fractional;
    volts_sample first, last;
    float lowest, highest;             /* on the screen */
    double finest_digit, finest_share; /* of all times: in picoseconds, and of the time itself */
    picoseconds shortest_step, longest_step;
    unsigned long line_of_longest;
} scope_trace;

static bool take_sample(capture *c, unsigned long line, const volts_sample *sample) {
    scope_trace *t = c->context;
    if (isinf(sample->volts)) {
        t->beyond++;
    } else if (fabsf(sample->volts) > MOST_VOLTS) {
        return fail_at(c->why, c->name, line,
                       "%g V is no video: the column must be in V, or name mV", sample->volts);
    } else {
        t->lowest = fminf(t->lowest, sample->volts);
        t->highest = fmaxf(t->highest, sample->volts);
        t->fractional += sample->volts != floorf(sample->volts);
    }
    if (!t->count++)
        t->first = t->last = *sample;
    const picoseconds step = sample->time - t->last.time;
    if (step < 0)
        return fail_at(c->why, c->name, line, "the time goes backwards: sort the rows by time");
    if (step > t->longest_step) {
        t->longest_step = step;
        t->line_of_longest = line;
    }
    if (step && step < t->shortest_step)
        t->shortest_step = step;
    t->finest_digit = fmin(t->finest_digit, sample->digit);
    if (sample->time)
        t->finest_share = fmin(t->finest_share, sample->digit / fabs((double)sample->time));
    t->last = *sample;
    fwrite(sample, sizeof *sample, 1, t->samples);
    return true;
}

static double mean_step(const scope_trace *t) {
    return (double)(t->last.time - t->first.time) / (double)(t->count - 1);
}

/* Times with few digits repeat and then jump, so only a long jump counts as a gap. */
static bool check_trace(const scope_trace *t) {
    capture *c = t->file;
    const double hz = t->last.time > t->first.time ? PS_PER_S / mean_step(t) : 0;
    if (hz < 0.999 * LEAST_HZ || hz > MOST_HZ)
        return fail_at(c->why, c->name, 0, "it has %.4g MS/s, and video takes from %g to %g%s",
                       hz / 1e6, LEAST_HZ / 1e6, MOST_HZ / 1e6,
                       hz > 0 && hz < LEAST_HZ / 100
                           ? ". If the times are not in seconds, head them as in 'Time (us)'"
                           : "");
    if (t->longest_step > PS_PER_US)
        return fail_at(c->why, c->name, t->line_of_longest,
                       "%.3g us of samples are missing before this row",
                       (double)t->longest_step / PS_PER_US);
    if (t->beyond == t->count)
        return fail_at(c->why, c->name, 0, "every sample is beyond the oscilloscope's range");
    if (t->finest_digit == 0 && !t->fractional && t->highest > t->lowest)
        return fail_at(c->why, c->name, 0,
                       "it has no times, and only whole numbers, such as a converter's counts: "
                       "save it with times and volts");
    if (c->channels > 1)
        capture_note(c, "warning: of its %u channels, the video is taken from '%s'", c->channels,
                     channel_label(c, 0));
    if (t->beyond)
        capture_note(c, "warning: %" PRIu64 " samples beyond the range are held at %.3g or %.3g V",
                     t->beyond, t->lowest, t->highest);
    return true;
}

/* How far rounding may have moved a time. A spreadsheet drops the zeros at a number's end, so the
 * other times tell how many digits it had. Some instruments hold times in single precision. */
static double rounding(const scope_trace *t, const volts_sample *sample) {
    const double size = fabs((double)sample->time);
    return fmax(t->finest_digit, fmin(sample->digit, 10 * t->finest_share * size)) / 2 +
           size * FLT_EPSILON;
}

static bool is_even(const scope_trace *t) {
    const double step = mean_step(t), ends = fmax(rounding(t, &t->first), rounding(t, &t->last));
    /* Steps of one digit with a rare one of two are lost rows, not a rate just off a round one. */
    if (step > 1.000001 * t->finest_digit && step < 1.02 * t->finest_digit &&
        t->longest_step < 3 * t->shortest_step)
        return false;
    volts_sample sample, before = t->first;
    rewind(t->samples);
    for (uint64_t i = 0; fread(&sample, sizeof sample, 1, t->samples); i++, before = sample) {
        const double slack = rounding(t, &sample) + HARMLESS_PS;
        if (fabs((double)(sample.time - t->first.time) - (double)i * step) > slack + ends ||
            (i && fabs((double)(sample.time - before.time) - step) >
                      slack + rounding(t, &before) + 2 * ends / (double)(t->count - 1)))
            return false;
    }
    return true;
}

/* A sample beyond the screen is as far out as any on it. */
static bool next_sample(void *trace, volts_sample *sample) {
    const scope_trace *t = trace;
    if (!fread(sample, sizeof *sample, 1, t->samples))
        return false;
    sample->volts = fminf(fmaxf(sample->volts, t->lowest), t->highest);
    return true;
}

/* Above 27 MS/s the filter may fall gently, which keeps the ringing at the edges of dots short. */
static soxr_t new_resampler(double hz) {
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    quality.precision = 16;
    if (hz > OSD_CLOCK_HZ) {
        quality.passband_end = 0.75;
        quality.stopband_begin = 1.25;
    }
    return soxr_create(hz, OSD_CLOCK_HZ, 1, NULL, NULL, &quality, NULL);
}

/* The filter starts from silence, so it gets the volts less the first. Past the end the trace keeps
 * its last value, until the filter has given all that is due. Uneven times go onto a grid of their
 * shortest step, where the rows that remain of an even trace keep their values. */
static bool resample(scope_trace *t, FILE *out) {
    const bool even = is_even(t);
    const double step = even ? mean_step(t) : fmax((double)t->shortest_step, FINEST_GRID_PS);
    const double span = (double)(t->last.time - t->first.time) + step;
    uint64_t left = (uint64_t)ceil(span * OSD_CLOCK_HZ / PS_PER_S - 1e-3), points = 0;
    soxr_t resampler = new_resampler(PS_PER_S / step);
    const float first = fminf(fmaxf(t->first.volts, t->lowest), t->highest);
    regrid grid = {.next = next_sample, .context = t};
    volts_sample sample = t->first;
    float in[BLOCK], samples[BLOCK];
    size_t used = BLOCK;
    rewind(t->samples);
    for (bool good = resampler != NULL; good && left;) {
        for (size_t i = 0; used == BLOCK && i < BLOCK; i++) {
            if (even)
                next_sample(t, &sample);
            else
                sample.volts =
                    regrid_at(&grid, t->first.time + (picoseconds)step * (picoseconds)points++);
            in[i] = sample.volts - first;
        }
        used %= BLOCK;
        size_t taken = 0, made = 0;
        good = !soxr_process(resampler, in + used, BLOCK - used, &taken, samples, BLOCK, &made);
        used += taken;
        for (size_t i = 0; i < made && left; i++, left--) {
            double millivolts = fmin(fmax(1000.0 * (samples[i] + first), INT16_MIN), INT16_MAX);
            fwrite(&(uint16_t){htole16((uint16_t)lround(millivolts))}, 2, 1, out);
        }
    }
    soxr_delete(resampler);
    return !left && fflush(out) == 0 && fseek(out, 0, SEEK_SET) == 0;
}

static bool no_room(const capture *c) {
    return fail_at(c->why, c->name, 0, "cannot resample it into a temporary file: %s",
                   strerror(errno));
}

FILE *scope_convert(capture *file, FILE *in) {
    scope_trace t = {.file = file,
                     .samples = tmpfile(),
                     .lowest = INFINITY,
                     .highest = -INFINITY,
                     .finest_digit = INFINITY,
                     .finest_share = INFINITY,
                     .shortest_step = INT64_MAX};
    file->context = &t;
    file->on_volts = take_sample;
    FILE *out = tmpfile();
    const bool good =
        ((out && t.samples) || no_room(file)) && capture_read(file, in) && check_trace(&t) &&
        ((fflush(t.samples) == 0 && !ferror(t.samples) && resample(&t, out)) || no_room(file));
    file->context = NULL;
    close_input(t.samples);
    if (good)
        return out;
    close_input(out);
    return NULL;
}
