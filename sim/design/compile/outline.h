/* What a waveform needs to know of Verilog, and a VCD does not tell: the module of each instance,
 * and the names of a state's values. It reads names alone, so macros can mislead it. */
#ifndef SIM_DESIGN_COMPILE_OUTLINE_H
#define SIM_DESIGN_COMPILE_OUTLINE_H

#include "design/compile/tokens.h"

#include <stdint.h>

typedef struct outline outline;

/* `source` must outlive it. */
outline *outline_new(const char *source);
void outline_free(outline *o);

/* The module of an instance in `module`; of length 0 if there is none. */
token outline_instance(const outline *o, const char *module, const char *instance);
/* Rises with the place where `module` first names `name`. */
size_t outline_rank(const outline *o, const char *module, token name);

/* Not 0 if the variable's values have names: it is an enum, or is called a state and is assigned
 * constants, or holds one of osd_pkg's lists. */
unsigned outline_labels(const outline *o, const char *module, const char *variable);
/* Of length 0 for a value without a name. */
token outline_label(const outline *o, unsigned labels, uint64_t value);

#endif
