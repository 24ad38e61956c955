/* The board in front of the core: a coupling capacitor, a clamp on the sync tip, and the ADC. */
#ifndef SIM_VECTOR_BENCH_CLAMP_H
#define SIM_VECTOR_BENCH_CLAMP_H

#include "lc747xx.h"

enum {
    CLAMP_CODE = 12, /* where the tip is held */
    CLAMP_FRACTION_BITS = 14,
    CLAMP_CHARGE_SHIFT = 6, /* below that level the capacitor charges with a 2.4 us time constant */
    CLAMP_LEAK_SHIFT = 15,  /* and it leaks with one of 19 ms, applied every sixteenth clock */
    CLAMP_LEAK_CLOCKS = 16,
    CLAMP_MOST_SAMPLES = 1024
};

typedef struct {
    int32_t across; /* the capacitor's millivolts, with CLAMP_FRACTION_BITS */
    uint32_t clocks;
    bool started;
} clamp;

/* The ADC's code for each of up to CLAMP_MOST_SAMPLES. */
void clamp_samples(clamp *c, const int16_t *millivolts, uint8_t *codes, size_t count);

#endif
