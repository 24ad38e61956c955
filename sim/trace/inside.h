/* The design's hierarchy, from Verilator's VCD into our FST, where it is the scope osd.core. */
#ifndef SIM_TRACE_INSIDE_H
#define SIM_TRACE_INSIDE_H

#include "trace/labels.h"

#include <stdbool.h>
#include <stdint.h>

/* Beside a variable whose values have names stands one of text, with this after its name. */
#define LABEL_SUFFIX "_name"

/* A scope is followed by all that it holds. */
typedef struct {
    char *name;               /* without its range */
    char *path;               /* in the trace, likewise */
    char *range;              /* "[7:0]" or "" */
    unsigned width;           /* 0 for a scope */
    size_t end;               /* the first item that is not inside this one */
    bool is_instance;         /* or a named block; not a struct */
    const label_list *labels; /* or NULL */

    size_t code, next_labelled; /* in the VCD; 1 + the index of another with that code, or 0 */
    uint32_t label_handle;
} inner;

typedef struct {
    uint32_t handle;
    unsigned width;
    size_t first_labelled;
} vcd_code;

typedef struct {
    inner *items; /* the first is the top */
    size_t count, capacity;
    vcd_code *codes;
    size_t code_count, clock_code;
} inside;

/* NULL if the VCD holds nothing of the design. */
inside *inside_new(char *vcd_header);
void inside_free(inside *in);

void inside_declare(inside *in, void *fst);
/* The changes of one clock, at its rising edge. */
void inside_emit(const inside *in, void *fst, char *vcd_changes);
/* osd_bench makes the whole pulse between two dumps, so the clock is drawn here. */
void inside_emit_clock(const inside *in, void *fst, bool high);

#endif
