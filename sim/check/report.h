/* Puts a mismatch into words. */
#ifndef SIM_CHECK_REPORT_H
#define SIM_CHECK_REPORT_H

#include "check/lockstep.h"

#include <stdio.h>

enum {
    SIGNAL_NAME_SIZE = 32
};

typedef struct {
    char signal[SIGNAL_NAME_SIZE];
    unsigned design, model;
    const char *made_in;
} difference;

enum {
    MAX_DIFFERENCES = 8
};

/* Lists what differs between two records of one clock, causes first. Returns how many. */
size_t find_differences(osd_type type, const record *design, const record *model,
                        difference found[MAX_DIFFERENCES]);

/* The place in the picture, then each signal with both values. */
void report_mismatch(FILE *out, const mismatch *m, const record *design);

#endif
