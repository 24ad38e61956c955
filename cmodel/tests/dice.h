/* Seeded numbers for the model's tests, from Knuth's 64-bit congruential generator. */
#ifndef CMODEL_TESTS_DICE_H
#define CMODEL_TESTS_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

static inline uint32_t rng_next(rng *r) {
    r->state = r->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(r->state >> 32);
}

static inline uint32_t rng_below(rng *r, uint64_t limit) {
    return (uint32_t)(rng_next(r) * limit >> 32);
}

static inline bool rng_percent(rng *r, uint32_t percent) {
    return rng_below(r, 100) < percent;
}

/* One bit in four is set. */
static inline uint32_t rare_bits(rng *r) {
    uint32_t first = rng_next(r);
    return first & rng_next(r);
}

#endif
