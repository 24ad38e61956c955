/* What the design under test adds to a run's verdict and messages. */
#ifndef SIM_RUN_DESIGN_H
#define SIM_RUN_DESIGN_H

#include "run/verdict.h"

/* After a run: a design that ended it has failed, and the verdict says how. False if the rig broke
 * on bad input instead. */
bool note_stop(const rig *r, verdict *v, problem *why);

/* Points to --font, if text failed on a design with its own ROM and our default was expected. */
void hint_at_font(const rig *r, const verdict *v);

#endif
