/* The Verilog expression for each of GHDL's gates that holds no state. */
#ifndef SIM_DESIGN_COMPILE_OPERATORS_H
#define SIM_DESIGN_COMPILE_OPERATORS_H

#include "design/compile/meanings.h"
#include "design/compile/netlist.h"

/* Adds `form` to `out`, with these filled in from the gate:
 *   @0 to @9  an input     @o  its last output     @p  its first parameter
 *   @w        the width of that output             @v  the width of input 1
 * @@ is an @. A net is named _nID. */
void write_form(GString *out, const char *form, const gate *g);
void write_net(GString *out, const net *n);
void write_edge(GString *out, const net *clock);
/* From net_constant's form. */
void write_bits(GString *out, const char *bits);

/* Adds the statement that drives the gate's output. False if it is no such gate. */
bool write_operator(GString *out, const gate *g, const meaning *source);

#endif
