/* Finds the files of a user's design, and the tops that they define. */
#ifndef SIM_COMPILE_SOURCES_H
#define SIM_COMPILE_SOURCES_H

#include "compile/tools.h"
#include "lc747xx.h"

enum {
    TOP_CORE = OSD_TYPES, /* osd_core; a chip top has its osd_type */
    TOPS,
    MAX_SOURCE_FILES = 10000,
    MAX_FOLDER_DEPTH = 32
};

typedef struct {
    list packages, modules, vhdl; /* files; Verilog's packages must be compiled first */
    list folders;                 /* for `include and $readmemh: those named, then those below */
    struct {
        char name[16]; /* as the source spells it; empty if it is not defined */
        bool vhdl;
    } tops[TOPS];
} sources;

const char *top_name(unsigned top);
/* Whether --dut should take this as source: a folder, or a name such as core.v. */
bool is_source(const char *path);

/* Adds a file, or those in and below a folder. Start from {0}. */
bool sources_add(sources *s, const char *path, problem *why);
void sources_free(sources *s);

#endif
