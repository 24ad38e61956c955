/* Builds a user's Verilog or VHDL into a plug-in, with GHDL, Verilator and the C++ compiler. The
 * variables GHDL, VERILATOR and CXX name others than those on the path. */
#ifndef SIM_DESIGN_COMPILE_COMPILE_H
#define SIM_DESIGN_COMPILE_COMPILE_H

#include "base/error.h"

#include <limits.h>

typedef struct {
    const char *const *paths; /* files and folders, ending with NULL */
    /* Each of these may be NULL. */
    const char *top;      /* as --dut-top */
    const char *chip;     /* picks one of several chip tops */
    const char *flags;    /* more words for Verilator */
    const char *optimise; /* in place of -O2 */
    bool untraced;        /* leave out the second build, which traces its inner signals */
} recipe;

/* Gives the plug-in's path in the cache. It builds only if sources, flags or tools are new. */
bool compile_design(const recipe *r, char plugin[PATH_MAX], problem *why);

#endif
