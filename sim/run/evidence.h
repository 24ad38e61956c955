/* What a run keeps as it goes so that it can show the design's inside, and what a mismatch leaves:
 * a trace, its layout and a picture. */
#ifndef SIM_RUN_EVIDENCE_H
#define SIM_RUN_EVIDENCE_H

#include "run/session.h"

typedef struct evidence evidence;

/* `setup` and `r` must outlive it. `seed` is that of power-on. */
evidence *evidence_new(session_setup *setup, const rig *r, uint32_t seed);
/* For the observer. It also feeds the window of --fst. */
void evidence_feed(evidence *e, const lockstep *from, uint64_t first, const record *records,
                   size_t count);
void evidence_leave(evidence *e, const mismatch *m, verdict *v);
/* Says which windows the run has, if that of --fst never opened. */
void evidence_free(evidence *e);

#endif
