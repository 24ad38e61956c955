/* Writes constrained-random vectors. The text is the stimulus, so a failure is already a vector. */
#ifndef SIM_TOOLS_RANDOM_GENERATE_H
#define SIM_TOOLS_RANDOM_GENERATE_H

#include "base/rng.h"
#include "lc747xx.h"
#include "tv/standards.h"

#include <stdio.h>

enum {
    RANDOM_FIELD_CLOCKS = FIELD_CLOCKS_625
};

/* One run from power-on, lasting at least `fields` fields of 625 lines. */
void random_vector(FILE *out, uint64_t seed, osd_type chip, unsigned fields);

/* The same within the datasheets' rules, for a design that is judged in the tolerant mode. */
void random_legal_vector(FILE *out, uint64_t seed, osd_type chip, unsigned fields);

/* Shared by the generator's files. */
typedef struct {
    FILE *out;
    rng dice;
    osd_type chip;
    uint64_t clocks;    /* a lower bound on the time so far */
    unsigned unrest;    /* percent: how often a choice is one that upsets the picture or the lock */
    bool external, pal; /* what this run mostly keeps to */
    bool slicing;       /* it is about the slicer */
    bool logic_sync;    /* it is about the flywheel's thresholds */
    unsigned logic_period;
} generator;

void random_video_start(generator *g);
void random_video_change(generator *g);
void random_data_lines(generator *g);
/* Some lines of sync on SYNIN, and perhaps an edge on SEPIN, timed to the clock. */
void random_logic_sync(generator *g);

static inline unsigned roll(generator *g, unsigned sides) {
    return rng_below(&g->dice, sides);
}

static inline bool chance(generator *g, unsigned percent) {
    return rng_percent(&g->dice, percent);
}

#endif
