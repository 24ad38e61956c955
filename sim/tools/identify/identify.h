/* Screens for a real chip, and what recordings of them say about it. */
#ifndef SIM_TOOLS_IDENTIFY_IDENTIFY_H
#define SIM_TOOLS_IDENTIFY_IDENTIFY_H

#include "tools/identify/plan.h"

/* Each returns the exit status. */
int write_plan(const plan *p, const char *folder);
int read_recordings(const plan *p, unsigned count, char *const paths[]);

#endif
