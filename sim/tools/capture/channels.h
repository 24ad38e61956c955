/* A first pass over a capture finds which channel is which pin, and how fine its times are. */
#ifndef SIM_TOOLS_CAPTURE_CHANNELS_H
#define SIM_TOOLS_CAPTURE_CHANNELS_H

#include "formats/capture/capture.h"

enum {
    NO_CHANNEL = -1
};

typedef int64_t channel_pairs[CAPTURE_MAX_CHANNELS][CAPTURE_MAX_CHANNELS];

/* Starts zeroed. The last index of each pair is the clock. */
typedef struct {
    bool started;
    picoseconds time;
    uint64_t levels;
    uint32_t rates_ruled_out;
    int64_t edges[CAPTURE_MAX_CHANNELS], rises[CAPTURE_MAX_CHANNELS];
    channel_pairs select_mark, select_score; /* a chip select frames whole bytes */
    channel_pairs start_mark, start_score;   /* START and STOP frame groups of 9 clocks */
    channel_pairs edges_while_low;           /* [chip select][data] */
} survey;

void survey_levels(survey *s, const capture *c, picoseconds time, uint64_t levels);
/* The sample period: the file's own, or that of the slowest usual rate that fits every edge. */
picoseconds survey_resolution(const survey *s, const capture *c);

typedef struct {
    int channel[ROLE_COUNT];        /* NO_CHANNEL for each pin of a bus that is absent */
    const char *reason[ROLE_COUNT]; /* "given", "by name" or "by activity" */
} wiring;

bool choose_channels(wiring *w, const capture *c, const survey *s);

#endif
