/* Writes the C++ around what Verilator made. scripts/verilate does the same for our own core. */
#ifndef SIM_DESIGN_COMPILE_UNIT_H
#define SIM_DESIGN_COMPILE_UNIT_H

#include "design/compile/tools.h"

#include <stdint.h>

/* The harness's files that a plug-in is built from. The Makefile puts them into the program. */
typedef struct {
    const char *name, *text;
} support_file;

extern const support_file support_files[]; /* ends with a NULL name */

typedef struct {
    const char *prefix; /* of Verilator's files */
    const char *module; /* the design's top */
    bool traced, pins_only;
    unsigned chips;
    bool fixed;
    uint64_t digest;
    const list *folders; /* absolute */
    const list *files;   /* the source, for a traced unit */
} unit;

/* Makes FOLDER/PREFIX.unit.cpp, which is one translation unit. */
bool unit_write(const unit *u, const char *folder, problem *why);

#endif
