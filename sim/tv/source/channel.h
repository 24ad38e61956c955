/* What happens to video on its way: echo, loss of bandwidth, gain, noise, hum and offset. */
#ifndef SIM_TV_SOURCE_CHANNEL_H
#define SIM_TV_SOURCE_CHANNEL_H

#include "base/lanes.h"
#include "base/rng.h"
#include "tv/source/settings.h"

enum {
    CHANNEL_BLOCK = 512, /* blocks start at multiples of this, however the calls are split */
    FILTER_REACH = 20,   /* taps on each side of the centre, and so the low-pass's delay */
    FILTER_HISTORY = 2 * FILTER_REACH,
    ECHO_HISTORY = MAX_ECHO_US * 27,
    FILTER_STRIDE = 4 * LANES, /* four sums, so that one addition need not wait for the last */
    GAUSSIAN_BITS = 12
};

typedef struct {
    uint64_t clock;
    float gain, noise_mv;
    float lowpass[FILTER_REACH + 1], noise_filter[FILTER_REACH + 1]; /* from the centre outwards */
    float direct[ECHO_HISTORY + CHANNEL_BLOCK + LANES];
    float echoed[FILTER_HISTORY + CHANNEL_BLOCK + FILTER_STRIDE];

    rng chance;
    bool noise_ready; /* for this block */
    float gaussian[1 << GAUSSIAN_BITS];
    float white[FILTER_HISTORY + CHANNEL_BLOCK], noise[CHANNEL_BLOCK + LANES];
} channel;

/* Call after every change of the settings. */
void channel_configure(channel *path, const video_settings *set);
void channel_seed(channel *path, const video_settings *set);

/* Where the next samples go, and how many of `wanted` fit there. */
float *channel_input(channel *path, size_t wanted, size_t *count);
void channel_output(channel *path, const video_settings *set, int16_t *millivolts, size_t count);

#endif
