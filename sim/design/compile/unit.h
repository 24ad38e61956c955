/* The one way from Verilog to C++, for our own core and for a user's. */
#ifndef SIM_DESIGN_COMPILE_UNIT_H
#define SIM_DESIGN_COMPILE_UNIT_H

#include "design/compile/tools.h"

typedef struct {
    const char *folder;     /* for all that is made */
    const char *subject;    /* of messages */
    const GPtrArray *words; /* for Verilator: more flags, the sources and osd_bench */
    bool traced;            /* the second build, which shows the design's inside */
    const char *preamble;   /* C++ for design/verilated.cpp: PINS_ONLY and ABOUT */
} unit;

/* Makes FOLDER/core.cpp or traced.cpp. That is one translation unit, so that the compiler can
 * inline the design into the clock loop. */
bool unit_make(const unit *u, problem *why);

#endif
