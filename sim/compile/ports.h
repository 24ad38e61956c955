/* Holds a top's ports to docs/core.md, and connects a chip top to osd_bench. */
#ifndef SIM_COMPILE_PORTS_H
#define SIM_COMPILE_PORTS_H

#include "compile/tools.h"

/* `header` is the C++ header that Verilator made of the top alone. Fails with every port that is
 * missing or wrong. Adds the macros that osd_bench needs to `flags`, and writes a chip top's
 * instance, which osd_bench includes, to `instance`. */
bool ports_connect(const char *header, unsigned top, const char *module, const char *subject,
                   list *flags, FILE *instance, problem *why);

#endif
