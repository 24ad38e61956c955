#include "tv/source/regrid.h"

#include <string.h>

enum {
    ROOM = 2 * REGRID_REACH + 1,
    MOST_STEP_RATIO = 3
};

/* Samples of one time, such as a peak detector's pairs, give their mean. */
static void add(regrid *g, const volts_sample *sample) {
    if (g->count && g->near[g->count - 1].time == sample->time) {
        float *mean = &g->near[g->count - 1].volts;
        *mean += (sample->volts - *mean) / (float)++g->merged;
        return;
    }
    if (g->count == ROOM)
        memmove(g->near, g->near + 1, (size_t)--g->count * sizeof *g->near);
    g->near[g->count++] = *sample;
    g->merged = 1;
}

static picoseconds step_after(const regrid *g, int at) {
    return g->near[at + 1].time - g->near[at].time;
}

/* Lagrange's polynomial. It takes in no samples that crowd together, as at a simulator's corners:
 * those would make it swing across the long step beside them. */
float regrid_at(regrid *g, picoseconds time) {
    volts_sample sample;
    while ((g->count <= REGRID_REACH || g->near[g->count - 1 - REGRID_REACH].time <= time) &&
           g->next(g->context, &sample))
        add(g, &sample);
    int from = g->count - 1;
    while (from && g->near[from].time > time)
        from--;
    if (from == g->count - 1)
        return g->near[from].volts;
    int to = from + 1;
    const picoseconds least = step_after(g, from) / MOST_STEP_RATIO;
    for (int reach = 1; reach < REGRID_REACH; reach++) {
        from -= from > 0 && step_after(g, from - 1) >= least;
        to += to + 1 < g->count && step_after(g, to) >= least;
    }
    double sum = 0;
    for (int i = from; i <= to; i++) {
        double above = g->near[i].volts, below = 1;
        for (int j = from; j <= to; j++)
            if (j != i) {
                above *= (double)(time - g->near[j].time);
                below *= (double)(g->near[i].time - g->near[j].time);
            }
        sum += above / below;
    }
    return (float)sum;
}
