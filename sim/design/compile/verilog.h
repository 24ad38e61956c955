/* Brings Verilog that other tools take into a form that Verilator reads, and reads rightly. */
#ifndef SIM_DESIGN_COMPILE_VERILOG_H
#define SIM_DESIGN_COMPILE_VERILOG_H

#include "design/compile/build.h"

/* Fills in b->verilog, and adds to b->flags. The user's files are never changed: a copy stands in.
 */
bool verilog_prepare(build *b);

/* For the warnings that can mean other behaviour than the author meant. */
void verilog_ask_for_warnings(GPtrArray *flags);
void verilog_show_warnings(const char *log);

#endif
