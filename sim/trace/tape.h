/* The input pins of every clock since power-on, in a temporary file, so that a run can be repeated
 * wherever its stimulus came from. Video takes a byte a clock, and still pins next to nothing. */
#ifndef SIM_TRACE_TAPE_H
#define SIM_TRACE_TAPE_H

#include "base/error.h"
#include "design/dut.h"

enum {
    MAX_TAPE_MEGABYTES = 2048
};

typedef struct tape tape;

tape *tape_new(void);
void tape_free(tape *t);
void tape_record(tape *t, const record *records, size_t count);

/* Clocks `dut` through the first `clocks` of the tape. */
bool tape_play(tape *t, uint64_t clocks, const dut_kind *kind, void *dut, problem *why);

#endif
