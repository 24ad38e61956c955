#include "tv/source/channel.h"

#include <math.h>
#include <string.h>

static const double NOISE_MHZ = 5;

/* A sinc under a Hamming window: linear phase, and 6 dB down at `mhz`. Its gain at DC is 1. */
static void design_lowpass(double mhz, float taps[FILTER_REACH + 1]) {
    double omega = 2 * M_PI * mhz * 1e6 / CLOCK_HZ, shape[FILTER_REACH + 1] = {omega}, sum = omega;
    for (int k = 1; k <= FILTER_REACH; k++) {
        shape[k] = sin(omega * k) / k * (0.54 + 0.46 * cos(M_PI * k / FILTER_REACH));
        sum += 2 * shape[k];
    }
    for (int k = 0; k <= FILTER_REACH; k++)
        taps[k] = (float)(shape[k] / sum);
}

/* `in` has FILTER_HISTORY samples before it. `count` is rounded up to whole strides. */
WIDE static void filter(const float *restrict taps, const float *restrict in, float *restrict out,
                        size_t count) {
    for (size_t i = 0; i < count; i += FILTER_STRIDE) {
        const float *centre = in + i - FILTER_REACH;
        float sums[FILTER_STRIDE];
        for (int j = 0; j < FILTER_STRIDE; j++)
            sums[j] = taps[0] * centre[j];
        for (int k = 1; k <= FILTER_REACH; k++)
            for (int j = 0; j < FILTER_STRIDE; j++)
                sums[j] += taps[k] * (centre[j - k] + centre[j + k]);
        memcpy(out + i, sums, sizeof sums);
    }
}

/* Equally likely values of a normal distribution, scaled so that the filtered noise has r.m.s. 1.
 */
static void prepare_noise(channel *path) {
    design_lowpass(NOISE_MHZ, path->noise_filter);
    double power = 0, x = 0;
    for (int k = 0; k <= FILTER_REACH; k++)
        power += (k ? 2.0 : 1.0) * path->noise_filter[k] * path->noise_filter[k];
    const int half = 1 << (GAUSSIAN_BITS - 1);
    for (int i = 0; i < half; i++) {
        for (int newton = 0; newton < 4; newton++)
            x -= (erf(x) - (i + 0.5) / half) / (M_2_SQRTPI * exp(-x * x));
        path->gaussian[half + i] = (float)(x * sqrt(2 / power));
        path->gaussian[half - 1 - i] = -path->gaussian[half + i];
    }
}

static void make_noise(channel *path) {
    memmove(path->white, path->white + CHANNEL_BLOCK, FILTER_HISTORY * sizeof(float));
    float *white = path->white + FILTER_HISTORY;
    for (int i = 0; i < CHANNEL_BLOCK; i += 4) {
        uint64_t bits = rng_next(&path->chance);
        for (int j = 0; j < 4; j++, bits >>= GAUSSIAN_BITS)
            white[i + j] = path->gaussian[bits % COUNT_OF(path->gaussian)];
    }
    filter(path->noise_filter, white, path->noise, CHANNEL_BLOCK);
    path->noise_ready = true;
}

void channel_configure(channel *path, const video_settings *set) {
    const scanning *scan = set->standard->scan;
    path->gain = (float)pow(10, set->gain_db / 20);
    path->noise_mv =
        (float)(path->gain * (scan->white_mv - scan->black_mv) / pow(10, set->noise_db / 20));
    if (isfinite(set->lowpass_mhz))
        design_lowpass(set->lowpass_mhz, path->lowpass);
    if (path->noise_mv > 0 && path->gaussian[0] == 0)
        prepare_noise(path);
}

void channel_seed(channel *path, const video_settings *set) {
    path->chance = (rng){(uint64_t)set->seed};
    path->noise_ready = false;
}

float *channel_input(channel *path, size_t wanted, size_t *count) {
    size_t at = path->clock % CHANNEL_BLOCK;
    *count = wanted < CHANNEL_BLOCK - at ? wanted : CHANNEL_BLOCK - at;
    return path->direct + ECHO_HISTORY + at;
}

WIDE static void add_echo(const float *restrict direct, long delay, float strength,
                          float *restrict out, size_t count) {
    const float *late = direct - delay;
    for (size_t i = 0; i < count; i += LANES)
        for (size_t j = 0; j < LANES; j++)
            out[i + j] = direct[i + j] + strength * late[i + j];
}

WIDE static void quantise(const float *restrict signal, float gain, const float *restrict noise,
                          float noise_mv, float bias_mv, int16_t *restrict out, size_t count) {
    /* Lifted above zero, where cutting the fraction off rounds the same way for every level. */
    const float lift = 0.5F - INT16_MIN;
    for (size_t i = 0; i < count; i += LANES) {
        for (size_t j = 0; j < LANES; j++) {
            int mv = (int)(gain * signal[i + j] + noise_mv * noise[i + j] + (bias_mv + lift));
            mv = mv < 0 ? 0 : mv;
            out[i + j] = (int16_t)((mv > UINT16_MAX ? UINT16_MAX : mv) + INT16_MIN);
        }
    }
}

/* Hum is slow enough to hold still for a block. */
static float bias_mv(const channel *path, const video_settings *set) {
    double seconds = (double)(path->clock - path->clock % CHANNEL_BLOCK) / CLOCK_HZ;
    double hum = set->hum_mv > 0 ? sin(2 * M_PI * set->standard->scan->mains_hz * seconds) : 0;
    return (float)(set->offset_mv + set->hum_mv / 2 * hum);
}

void channel_output(channel *path, const video_settings *set, int16_t *millivolts, size_t count) {
    size_t at = path->clock % CHANNEL_BLOCK;
    float *signal = path->echoed + FILTER_HISTORY + at, soft[CHANNEL_BLOCK];
    int16_t out[CHANNEL_BLOCK];
    add_echo(path->direct + ECHO_HISTORY + at, lround(set->echo_us * CLOCKS_PER_US),
             (float)set->echo_percent / 100, signal, count);
    if (isfinite(set->lowpass_mhz)) {
        filter(path->lowpass, signal, soft, count);
        signal = soft;
    }
    if (path->noise_mv > 0 && !path->noise_ready)
        make_noise(path);
    quantise(signal, set->on ? path->gain : 0, path->noise + at, path->noise_mv,
             set->on ? bias_mv(path, set) : 0, out, count);
    memcpy(millivolts, out, count * sizeof *out);

    path->clock += count;
    if (path->clock % CHANNEL_BLOCK == 0) {
        memmove(path->direct, path->direct + CHANNEL_BLOCK, ECHO_HISTORY * sizeof(float));
        memmove(path->echoed, path->echoed + CHANNEL_BLOCK, FILTER_HISTORY * sizeof(float));
        path->noise_ready = false;
    }
}
