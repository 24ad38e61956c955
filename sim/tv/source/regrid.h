/* Interpolates between samples that are unevenly spaced, as a circuit simulator writes them. */
#ifndef SIM_TV_SOURCE_REGRID_H
#define SIM_TV_SOURCE_REGRID_H

#include "formats/capture/capture.h"

enum {
    REGRID_REACH = 3 /* samples on each side */
};

typedef struct {
    bool (*next)(void *context, volts_sample *sample); /* in the order of time; false at the end */
    void *context;

    volts_sample near[2 * REGRID_REACH + 1];
    int count;
    unsigned merged; /* samples that share the newest one's time */
} regrid;

/* Times must not fall, nor lie before the first sample. After the last one its value stays. */
float regrid_at(regrid *grid, picoseconds time);

#endif
