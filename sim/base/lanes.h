/* Vector instructions for the filters. */
#ifndef SIM_BASE_LANES_H
#define SIM_BASE_LANES_H

#include <limits.h> /* for __GLIBC__ */

enum {
    LANES = 8
};

/* Arithmetic on it works lane by lane, in whatever instructions the target has. */
typedef float lanes __attribute__((vector_size(LANES * sizeof(float)), may_alias));

/* Compiles a function twice, and takes the AVX2 one where the processor has that. Neither fuses nor
 * reorders an operation, so both give the same bits. -DPLAIN_LANES leaves the plain one alone. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(PLAIN_LANES)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif

#endif
