/* The signals of a trace, and the GTKWave save file that arranges them. */
#ifndef SIM_TRACE_LAYOUT_H
#define SIM_TRACE_LAYOUT_H

#include "design/signals.h"
#include "trace/modules.h"

#include <stdio.h>

enum {
    MAX_WAVES = 160
};

typedef enum {
    GROUP_VIDEO,
    GROUP_HOST,
    GROUP_RASTER,
    GROUP_PINS,
    GROUP_SLICER,
    GROUP_REGISTERS
} wave_group;

typedef struct {
    const char *name;
    wave_group group;
    unsigned width;
    bool input;                           /* the same for design and model */
    bool analog;                          /* drawn as a curve */
    const char *(*label)(unsigned value); /* if not NULL, it is written as text */
    const signal_info *signal;            /* one of these two */
    const osd_field *field;
} wave;

size_t layout_waves(osd_type type, wave waves[MAX_WAVES]);

typedef struct {
    const char *dump_path;
    bool with_model;
    uint64_t first_ns, last_ns, marker_ns;
    const inside *inner;   /* NULL: ports alone */
    const view *view;      /* or NULL */
    const char *differing; /* the first signal that does, or "" */
    const char *suspects;  /* the modules that make it, or NULL */
} layout_plan;

void layout_write(FILE *out, const wave *waves, size_t count, const layout_plan *plan);

#endif
