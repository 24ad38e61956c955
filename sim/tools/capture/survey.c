/* Gathers the evidence that channels.c chooses by, in memory that does not grow. */
#include "tools/capture/channels.h"

#include <math.h>

/* The rates that logic analysers offer, slowest first. */
static const double usual_rates_khz[] = {100,   200,   250,   500,    1000,   2000,  2500,
                                         3000,  4000,  5000,  6000,   6250,   8000,  10000,
                                         12000, 12500, 16000, 20000,  24000,  25000, 40000,
                                         48000, 50000, 80000, 100000, 125000, 200000};

static double period_ps(size_t rate) {
    return PS_PER_MS / usual_rates_khz[rate];
}

static void rule_out_rates(survey *s, picoseconds gap) {
    for (size_t i = 0; i < COUNT_OF(usual_rates_khz); i++)
        /* Exports round their times to a nanosecond. */
        if (!(s->rates_ruled_out >> i & 1) &&
            fabs(remainder((double)gap, period_ps(i))) > PS_PER_NS)
            s->rates_ruled_out |= 1U << i;
}

picoseconds survey_resolution(const survey *s, const capture *c) {
    if (c->rate_hz > 0)
        return llrint(PS_PER_S / c->rate_hz);
    for (size_t i = 0; i < COUNT_OF(usual_rates_khz); i++)
        if (!(s->rates_ruled_out >> i & 1))
            return llrint(fmax(period_ps(i), (double)c->tick));
    return c->tick;
}

/* Clocks that fit count double, so that a few broken frames do not hide a bus. */
static int64_t score(int64_t clocks, bool fits) {
    return fits ? 2 * clocks : -clocks;
}

static void note_edge(survey *s, unsigned channels, unsigned edge, uint64_t levels) {
    uint64_t rose = levels & ~s->levels, stayed_high = levels & s->levels;
    s->edges[edge]++;
    for (unsigned other = 0; other < channels; other++) {
        int64_t rises = s->rises[other];
        s->edges_while_low[other][edge] += !(levels >> other & 1);
        if (levels >> edge & 1) {
            int64_t clocks = rises - s->select_mark[edge][other];
            s->select_score[edge][other] += score(clocks, clocks % 8 == 0);
        } else {
            s->select_mark[edge][other] = rises - (int64_t)(rose >> other & 1);
        }
        if (stayed_high >> other & 1) {
            int64_t clocks = rises - s->start_mark[edge][other];
            s->start_score[edge][other] += score(clocks, clocks > 9 && clocks % 9 == 1);
            s->start_mark[edge][other] = rises;
        }
    }
}

void survey_levels(survey *s, const capture *c, picoseconds time, uint64_t levels) {
    if (s->started) {
        uint64_t changed = levels ^ s->levels;
        /* The first row of an export may lie between two samples. */
        if (c->rate_hz == 0 && s->time != c->start)
            rule_out_rates(s, time - s->time);
        for (unsigned i = 0; i < c->channels; i++)
            s->rises[i] += (int64_t)((changed & levels) >> i & 1);
        for (unsigned i = 0; i < c->channels; i++)
            if (changed >> i & 1)
                note_edge(s, c->channels, i, levels);
    }
    s->started = true;
    s->time = time;
    s->levels = levels;
}
