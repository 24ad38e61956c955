/* Co-simulation: your program is the host, and drives the verilated chip pin by pin. The lockstep,
 * the video source, the instruments and the outputs are those of `osdsim run`. See
 * docs/firmware.md.
 *
 * An error or a mismatch stops the simulation. From then on every call returns at once, and
 * osdsim_close tells. A NULL `sim` is one that has stopped, and so is its parent's to a forked
 * child. Call from one thread at a time. */
#ifndef OSDSIM_H
#define OSDSIM_H

#include "lc747xx.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct osdsim osdsim;

/* Takes the flags of `osdsim run`, ending with NULL, and at most one vector, which runs first.
 * NULL, with a message on standard error, for flags that it cannot read. */
osdsim *osdsim_open(const char *const flags[]);
/* Sets input pins, in no time. */
void osdsim_set(osdsim *sim, uint32_t pin, int level);
/* An output, now: 0 or 1, or the value of OSD_CVOUT or OSD_LEVEL. 0 once stopped. */
int osdsim_get(osdsim *sim, uint32_t pin);
/* Lets time pass. What is left over of a clock is kept for the next delay. */
void osdsim_delay(osdsim *sim, uint64_t nanoseconds);
/* Runs a line of a vector, or several. 0 if it held, 1 if not, 2 after bad input. */
int osdsim_do(osdsim *sim, const char *statement);
/* Stops the simulation with the verdict FAIL, for a cause that only your program can see. */
void osdsim_fail(osdsim *sim, const char *cause);
/* Writes the outputs, frees `sim`, and returns the exit status of `osdsim run`. */
int osdsim_close(osdsim *sim);

/* 0 once stopped. A loop that waits for a pin should ask. */
int osdsim_running(osdsim *sim);
/* Nanoseconds since power-on. */
uint64_t osdsim_time(osdsim *sim);
/* How many of the datasheets' timing minimums the host has breached so far. */
uint64_t osdsim_breaches(osdsim *sim);
/* Names a file that your program reads, so that no output may overwrite it. */
void osdsim_input(osdsim *sim, const char *path);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
