/* The lines of a GTKWave save file. */
#ifndef SIM_TRACE_GTKW_H
#define SIM_TRACE_GTKW_H

#include <gtkwave/fstapi.h>
#include <stdbool.h>
#include <stdio.h>

/* Where the FST writer has no strings, text is a vector of ASCII. */
#ifndef FST_TEXT_RANGE
#define FST_TEXT_RANGE ""
#endif

/* GTKWave's trace flags, from its analyzer.h. */
enum {
    TR_HEX = 0x2,
    TR_DEC = 0x4,
    TR_BIN = 0x8,
    TR_RJUSTIFY = 0x20,
    TR_BLANK = 0x200,
    TR_SIGNED = 0x400,
    TR_ASCII = 0x800,
    TR_COLLAPSED = 0x1000,
    TR_ANALOG_STEP = 0x8000,
    TR_ANALOG_BLANK_STRETCH = 0x20000,
    TR_ANALOG_FULLSCALE = 0x80000,
    TR_CLOSED = 0x400000,
    TR_GRP_BEGIN = 0x800000,
    TR_GRP_END = 0x1000000
};

enum {
    GTKW_GREEN = 0,
    GTKW_YELLOW = 3,
    GTKW_CURVE = TR_ANALOG_STEP | TR_ANALOG_FULLSCALE,
    GTKW_CURVE_ROWS = 4
};

/* `path` and `range` together are the signal's name in the trace. */
static inline void gtkw_signal(FILE *out, unsigned flags, int colour, const char *title,
                               const char *path, const char *range) {
    fprintf(out, "@%x\n[color] %d\n+{%s} %s%s\n", flags | TR_RJUSTIFY, colour, title, path, range);
    for (int row = 1; flags & TR_ANALOG_STEP && row < GTKW_CURVE_ROWS; row++)
        fprintf(out, "@%x\n-\n", TR_ANALOG_BLANK_STRETCH);
}

/* `edge` is TR_GRP_BEGIN or TR_GRP_END. */
static inline void gtkw_group(FILE *out, unsigned edge, bool open, const char *title) {
    unsigned folded = edge == TR_GRP_END ? TR_CLOSED | TR_COLLAPSED : TR_CLOSED;
    fprintf(out, "@%x\n-%s\n", edge | TR_BLANK | (open ? 0 : folded), title);
}

#endif
