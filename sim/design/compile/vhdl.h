/* Turns VHDL into Verilog, by way of GHDL's synthesis. */
#ifndef SIM_DESIGN_COMPILE_VHDL_H
#define SIM_DESIGN_COMPILE_VHDL_H

#include "design/compile/build.h"

/* Fills in b->standard and b->vhdl, and adds the Verilog to b->verilog. */
bool vhdl_translate(build *b);
/* Fails unless the plug-in's pins follow GHDL's own simulation on a short random stimulus. */
bool vhdl_check(build *b, const char *plugin);

#endif
