/* Finds the files of a user's design, and the tops that they define. */
#ifndef SIM_DESIGN_COMPILE_SOURCES_H
#define SIM_DESIGN_COMPILE_SOURCES_H

#include "design/compile/tools.h"
#include "lc747xx.h"

#include <glib.h>

enum {
    TOP_CORE = OSD_TYPES, /* osd_core; a chip top has its osd_type */
    TOPS,
    MAX_SOURCE_FILES = 10000,
    MAX_FOLDER_DEPTH = 32
};

/* As far as a search of its text tells, which takes every branch of an `ifdef. */
typedef struct {
    char *path;
    bool is_header; /* .vh or .svh */
    bool has_module, has_package, has_only_macros;
    GStrv gives, uses; /* packages and macros */
    GStrv includes;
} verilog_file;

typedef struct {
    GPtrArray *verilog; /* of verilog_file */
    GPtrArray *vhdl;
    GPtrArray *folders; /* for `include and $readmemh: those named, then those below */
    struct {
        char name[16]; /* as Verilog spells it; empty if it is not defined */
        bool vhdl;
        const char *path;
    } tops[TOPS];
} sources;

const char *top_name(unsigned top);
/* Whether --dut should take this as source: a folder, or a name such as core.v. */
bool is_source(const char *path);

sources sources_new(void);
/* Adds a file, or those in and below a folder. */
bool sources_add(sources *s, const char *path, problem *why);
/* Adds the Verilog files that Verilator is to be given, in its order. */
void sources_in_order(const sources *s, GPtrArray *files);
void sources_free(sources *s);

#endif
