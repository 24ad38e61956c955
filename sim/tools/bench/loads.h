/* The benchmark's three fixed loads, as vectors. */
#ifndef SIM_TOOLS_BENCH_LOADS_H
#define SIM_TOOLS_BENCH_LOADS_H

enum {
    BENCH_LOADS = 3
};

const char *load_name(unsigned load);

/* The caller frees the text. */
char *load_vector(unsigned load, unsigned fields);

#endif
