/* Outputs that grow with the run: CVOUT, the host's pins, and the sliced lines. */
#ifndef SIM_TRACE_STREAMS_H
#define SIM_TRACE_STREAMS_H

#include "design/dut.h"
#include "tv/monitor/movie.h"

#include <stdio.h>

/* The last frame before CVOUT went quiet, which the monitor's short memory would lose. */
typedef struct {
    bool valid;
    uint64_t quiet_clocks;
    picture image;
} kept_frame;

/* Any of the pointers may be NULL. */
typedef struct {
    monitor *tv;
    kept_frame *kept;
    movie *film;
    FILE *cvout, *vcd, *sliced;
    uint32_t last_pins;
    bool in_packet;
} streams;

/* False once a file has refused data. */
bool streams_feed(streams *s, uint64_t first, const record *records, size_t count);
void streams_end(streams *s, uint64_t clocks);

#endif
