/* For the harness: many quiet clocks in one call. */
#ifndef CMODEL_FAST_COAST_H
#define CMODEL_FAST_COAST_H

#include "../lc747xx.h"

enum {
    OSD_MOST_COAST = 256
};

/* What each such clock adds to the observation word: one to `h`, and one to `hpos`. */
#define OSD_COAST_PROBE_STEP (UINT64_C(1) << 32 | UINT64_C(1) << 53)

/* Does what osd_tick would for as many of `count` clocks as leave the registers and VRAM alone and
 * only step the observation word. Returns how many, which may be 0. */
int osd_coast(osd_chip *chip, const uint32_t *pins, uint32_t *outputs, int count);

#endif
