/* Functional coverage: which situations a run reached, judged from the design's ports. */
#ifndef SIM_TOOLS_RANDOM_COVERAGE_H
#define SIM_TOOLS_RANDOM_COVERAGE_H

#include "check/lockstep.h"

#include <stdio.h>

typedef struct coverage coverage;

/* Counts the bins of the chips whose bits are set in `chips`. Free it with free(). */
coverage *coverage_new(unsigned chips);

/* Its context is a coverage. */
observer coverage_observe;

/* A line for each group; with `list`, also each bin that was missed. */
void coverage_print(const coverage *c, FILE *out, bool list);
void coverage_count(const coverage *c, unsigned *hit, unsigned *bins);

#endif
