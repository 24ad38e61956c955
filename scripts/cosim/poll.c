/* `make bench-cosim`: a host that polls a pin every microsecond, against one `wait` as long.
 * With a number of microseconds, it only polls, for `make bench-scaling`. */
#include "osdsim.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    ROUNDS = 9,
    MICROSECONDS = 100000
};

/* Of the processor, over both threads: other work on the machine then matters little. */
static double seconds(bool polls, long microseconds) {
    osdsim *sim = osdsim_open(NULL);
    osdsim_do(sim, "video pal bars\nreset\nset standard=pal HP=35 BLK=2 DSPON=1\nfill 1");
    clock_t start = clock();
    for (long us = 0; polls && us < microseconds && osdsim_get(sim, OSD_DAV); us++)
        osdsim_delay(sim, 1000);
    osdsim_do(sim, polls ? "wait 0 us" : "wait 100 ms");
    double taken = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (osdsim_time(sim) < (uint64_t)microseconds * UINT64_C(1000) || osdsim_close(sim) != 0)
        exit(1);
    return taken;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
    if (argc == 2)
        return seconds(true, strtol(argv[1], NULL, 10)) < 0;
    double ratios[ROUNDS];
    for (int i = 0; i < ROUNDS; i++)
        ratios[i] = seconds(false, MICROSECONDS) / seconds(true, MICROSECONDS);
    qsort(ratios, ROUNDS, sizeof *ratios, compare);
    fprintf(stderr, "polling runs at %.2f (%.2f to %.2f) of a plain vector's speed\n",
            ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
    return 0;
}
