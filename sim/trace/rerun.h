/* Repeats a run on the design's traced build, and has Verilator dump each clock of a window as VCD.
 * So a run pays for tracing only when it leaves a trace. */
#ifndef SIM_TRACE_RERUN_H
#define SIM_TRACE_RERUN_H

#include "trace/tape.h"

/* All that decides what a design does. */
typedef struct {
    const dut_kind *kind;
    const osd_desc *desc;
    uint32_t seed;
    tape *inputs;
} run_origin;

typedef struct rerun rerun;

bool can_rerun(const dut_kind *kind);
/* Brings the traced build to just before `clock`. NULL if that cannot be done. */
rerun *rerun_start(const run_origin *origin, uint64_t clock, problem *why);
/* One clock. False if it does not give what the run gave. */
bool rerun_step(rerun *r, const record *original);
void rerun_free(rerun *r);

/* The VCD's header, or the last step's changes. The caller may cut it up. */
char *rerun_text(rerun *r);

#endif
