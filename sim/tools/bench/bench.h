/* Times the lockstep beside its parts and other simulators, on the same clocks. */
#ifndef SIM_TOOLS_BENCH_BENCH_H
#define SIM_TOOLS_BENCH_BENCH_H

#include "base/error.h"

/* The flags as typed; NULL if absent. */
typedef struct {
    const char *json, *rounds, *fields, *icarus, *cxxrtl;
} bench_options;

bool run_benchmark(const bench_options *options, problem *why);
/* One of its loads, as a vector on standard output. */
bool print_load_vector(const char *name, const char *fields, problem *why);

#endif
