/* The design's inner signals in a layout: a group for each module. */
#ifndef SIM_TRACE_MODULES_H
#define SIM_TRACE_MODULES_H

#include "trace/inside.h"
#include "trace/views.h"

#include <stdio.h>

/* `suspects` is module names with spaces between them, or NULL. The first call writes their groups,
 * and those of the modules that wire them up, opened. The second writes all others, folded. */
void modules_write_suspects(FILE *out, const inside *in, const char *suspects);
void modules_write_rest(FILE *out, const inside *in, const char *suspects);

/* Writes nothing if the design has no such signal. */
void modules_write_row(FILE *out, const inside *in, const view_row *row);

#endif
