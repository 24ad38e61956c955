/* Seeded random runs, and what becomes of one that fails. */
#ifndef SIM_TOOLS_RANDOM_CAMPAIGN_H
#define SIM_TOOLS_RANDOM_CAMPAIGN_H

#include "run/run.h"

/* The flags as typed; NULL if absent. */
typedef struct {
    run_options run; /* chip, dut, design, font, tolerant, traces, json and one_thread */
    const char *seed, *fields, *save, *missed, *no_shrink;
} campaign_options;

/* Each returns the exit status. */
int run_random(const campaign_options *options);
/* Shrinks a failing vector from anywhere else. */
int run_shrinking(const campaign_options *options, const char *path);

#endif
