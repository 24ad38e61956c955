/* The part of a run that --fst traces. */
#ifndef SIM_TRACE_WINDOW_H
#define SIM_TRACE_WINDOW_H

#include "trace/trace.h"

typedef struct {
    enum {
        FROM_TIME,
        FROM_PLACE,
        FROM_COMMAND,
        FROM_DAV,
        FROM_TEXT,
        FROM_DATA,
        FROM_MISMATCH
    } from;
    uint64_t clock, field;
    unsigned line, command;
    uint64_t length; /* clocks after that */

    /* As the run goes. */
    bool opened;
    uint64_t end, fields_seen;
    record last;
    uint32_t commands_seen, events_seen; /* bits, by command and by `from` */
} window;

/* Either text may be NULL for its default. */
bool window_parse(window *w, const char *from, const char *length, problem *why);

/* For an observer: passes the records inside the window to the trace. */
void window_feed(window *w, trace *t, const lockstep *step, uint64_t first, const record *records,
                 size_t count);

/* Whether a mismatch on this clock belongs in the window's trace. */
bool window_holds_mismatch(const window *w, uint64_t clock);

/* For a window that never opened in a run of so many clocks: the windows that would have. */
void window_print_choices(const window *w, uint64_t clocks, FILE *out);

#endif
