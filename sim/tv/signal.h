/* The video source and the monitor by themselves, without a chip between them. */
#ifndef SIM_TV_SIGNAL_H
#define SIM_TV_SIGNAL_H

#include "base/error.h"

/* The flags as typed; NULL if absent. */
typedef struct {
    const char *fields, *in, *format, *out, *png, *measure;
} signal_options;

/* Makes a signal by the source's `commands`, which it cuts up, unless it reads one from `in`. */
bool run_signal(const signal_options *options, int count, char **commands, problem *why);

#endif
