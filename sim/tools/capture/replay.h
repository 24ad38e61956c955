/* Turns a capture into a listing, a vector and a report, in two passes over the file. */
#ifndef SIM_TOOLS_CAPTURE_REPLAY_H
#define SIM_TOOLS_CAPTURE_REPLAY_H

#include "tools/capture/channels.h"
#include "tools/capture/screens.h"

typedef struct {
    const char *path;
    const char *channels[ROLE_COUNT]; /* NULL: guess */
    const char *analyser;             /* NULL: the only one */
    double rate_hz;                   /* 0: the file's */
    bool msb_first;
    osd_type chip; /* OSD_TYPES: choose by the buses in use */
    picoseconds max_idle;
    const code_map *map; /* for the list; or NULL */
    screens *screens;    /* zeroed, to be filled; or NULL */
    FILE *list, *vector; /* either may be NULL */
    FILE *report;        /* the choices made, timing breaches and hints */
} replay_options;

bool replay(const replay_options *options, problem *why);

#endif
