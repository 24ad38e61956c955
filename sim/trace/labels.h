/* Names for the values of our core's signals, which a VCD does not carry. */
#ifndef SIM_TRACE_LABELS_H
#define SIM_TRACE_LABELS_H

#include <stddef.h>

typedef struct {
    const char *signals; /* between spaces, and without _i, _o or _q */
    unsigned width;
    const char *names[16]; /* by value, as osd_pkg has them */
} label_list;

/* NULL if the signal holds none of osd_pkg's lists. */
const label_list *labels_for(const char *signal, unsigned width);

#endif
