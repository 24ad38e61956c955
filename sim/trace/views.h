/* Ready views of the chip's blocks: a vector, a window, and the signals that tell the story. */
#ifndef SIM_TRACE_VIEWS_H
#define SIM_TRACE_VIEWS_H

#include "base/error.h"

typedef enum {
    AS_HEX,
    AS_BITS,
    AS_DECIMAL,
    AS_CURVE,
    AS_SIGNED_CURVE
} row_style;

typedef struct {
    const char *module; /* NULL for a pin, a register or a probe of the harness's own */
    const char *signal; /* NULL ends a view's rows */
    row_style style;
    const char *title; /* NULL: its name */
} view_row;

typedef struct {
    const char *name; /* its vector is vectors/views/NAME.vec */
    const char *title;
    const char *from, *length;   /* as --fst-from and --fst-for */
    unsigned before_ns, span_ns; /* what GTKWave first shows, from so long before the trigger */
    const view_row *rows;
} view;

/* NULL, with the names that there are, if it has none of this name. */
const view *view_find(const char *name, problem *why);

#endif
