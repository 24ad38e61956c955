#include "video/scope.h"

#include "base/lines.h"
#include "capture/capture.h"
#include "lc747xx.h"

#include <endian.h>
#include <errno.h>
#include <math.h>
#include <soxr.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 4096
};
static const double LEAST_HZ = 10e6, MOST_HZ = 100e9, MOST_VOLTS = 32;

typedef struct {
    capture file;
    FILE *volts; /* floats, less the first: the filter starts from silence */
    uint64_t count;
    double first, last;
    picoseconds start, end, longest_step;
    unsigned long line_of_longest;
} trace;

static bool take_sample(capture *c, unsigned long line, picoseconds time, double volts) {
    trace *t = c->context;
    if (!(fabs(volts) <= MOST_VOLTS))
        return fail_at(c->why, c->name, line,
                       "%g V is no video: the column must be in V, or name mV", volts);
    if (!t->count++) {
        t->first = volts;
        t->start = t->end = time;
    }
    if (time < t->end)
        return fail_at(c->why, c->name, line, "the time goes backwards");
    if (time - t->end > t->longest_step) {
        t->longest_step = time - t->end;
        t->line_of_longest = line;
    }
    t->end = time;
    t->last = volts - t->first;
    fwrite(&(float){(float)t->last}, sizeof(float), 1, t->volts);
    return true;
}

/* Times with few digits repeat and then jump, so only a long jump counts as a gap. */
static bool find_rate(const trace *t, double *hz, problem *why) {
    *hz = t->end > t->start ? (double)(t->count - 1) * PS_PER_S / (double)(t->end - t->start) : 0;
    if (*hz < 0.999 * LEAST_HZ || *hz > MOST_HZ)
        return fail_at(why, t->file.name, 0, "it has %.4g MS/s, and video takes from %g to %g",
                       *hz / 1e6, LEAST_HZ / 1e6, MOST_HZ / 1e6);
    return t->longest_step <= PS_PER_US || fail_at(why, t->file.name, t->line_of_longest,
                                                   "%.3g us of samples are missing before this row",
                                                   (double)t->longest_step / PS_PER_US);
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

/* Past the end the trace keeps its last value, until the filter has given all that is due. */
static bool resample(trace *t, double hz, FILE *out) {
    soxr_t resampler = new_resampler(hz);
    float in[BLOCK], samples[BLOCK];
    size_t used = BLOCK;
    uint64_t left = (uint64_t)ceil((double)t->count * OSD_CLOCK_HZ / hz - 1e-3);
    rewind(t->volts);
    for (bool good = resampler != NULL; good && left;) {
        if (used == BLOCK) {
            for (size_t i = fread(in, sizeof *in, BLOCK, t->volts); i < BLOCK; i++)
                in[i] = (float)t->last;
            used = 0;
        }
        size_t taken = 0, made = 0;
        good = !soxr_process(resampler, in + used, BLOCK - used, &taken, samples, BLOCK, &made);
        used += taken;
        for (size_t i = 0; i < made && left; i++, left--) {
            double millivolts = fmin(fmax(1000 * (samples[i] + t->first), INT16_MIN), INT16_MAX);
            fwrite(&(uint16_t){htole16((uint16_t)lround(millivolts))}, 2, 1, out);
        }
    }
    soxr_delete(resampler);
    return !left && fflush(out) == 0 && fseek(out, 0, SEEK_SET) == 0;
}

FILE *scope_convert(const char *path, problem *why) {
    trace *t = allocate(1, sizeof *t);
    t->file.name = strcmp(path, "-") == 0 ? "standard input" : path;
    t->file.why = why;
    t->file.context = t;
    t->file.on_volts = take_sample;
    FILE *in = capture_open(path, why), *out = tmpfile();
    t->volts = tmpfile();
    double hz = 0;
    bool good = in && (!out || !t->volts || (capture_read(&t->file, in) && find_rate(t, &hz, why)));
    if (good &&
        !(out && t->volts && fflush(t->volts) == 0 && !ferror(t->volts) && resample(t, hz, out)))
        good = fail_at(why, t->file.name, 0, "cannot resample it into a temporary file: %s",
                       strerror(errno));
    if (good && t->file.channels > 1)
        fprintf(stderr, "%s: warning: of its %u channels, the video is taken from '%s'\n",
                t->file.name, t->file.channels, channel_label(&t->file, 0));
    close_input(in);
    close_input(t->volts);
    free(t);
    if (good)
        return out;
    close_input(out);
    return NULL;
}
