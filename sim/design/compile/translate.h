/* Writes GHDL's netlist as Verilog. GHDL can do that itself, but version 2.0 drops the default of
 * a selection, the sign of a division and much else. */
#ifndef SIM_DESIGN_COMPILE_TRANSLATE_H
#define SIM_DESIGN_COMPILE_TRANSLATE_H

#include "base/error.h"
#include "design/compile/netlist.h"

/* Gives the text, to be freed; or NULL, with the place of what it cannot translate.
 * `meanings` is from meanings_read, and `log` is what GHDL said while it made the netlist. */
char *translate_netlist(const netlist *n, GHashTable *meanings, const char *log, problem *why);

#endif
