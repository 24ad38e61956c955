/* An FST waveform of the design and the model side by side, and its GTKWave layout. */
#ifndef SIM_RECORD_TRACE_H
#define SIM_RECORD_TRACE_H

#include "base/outfile.h"
#include "lockstep/lockstep.h"

typedef struct trace trace;

/* Opens `path` and its .gtkw. In the tolerant mode there is no model to show. */
trace *trace_open(const char *path, osd_type type, bool with_model, problem *why);

/* Clocks must rise by one from call to call. */
void trace_clock(trace *t, uint64_t clock, const record *design, const record *model);
/* Adds the clocks before a mismatch, if the trace is empty, then the mismatch and its aftermath. */
void trace_mismatch(trace *t, const lockstep *step, const mismatch *m);
/* Where the layout puts its marker. */
void trace_mark(trace *t, uint64_t clock);
bool trace_is_empty(const trace *t);

/* Writes both files out; then trace_commit commits them as outputs. */
bool trace_finish(trace *t, problem *why);
bool trace_commit(trace *t, problem *why);
/* Discards what is not committed. Does nothing to NULL. */
void trace_free(trace *t);

#endif
