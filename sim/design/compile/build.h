/* One build of a user's design, as the files of this folder share it. */
#ifndef SIM_DESIGN_COMPILE_BUILD_H
#define SIM_DESIGN_COMPILE_BUILD_H

#include "design/compile/cache.h"
#include "design/compile/compile.h"
#include "design/compile/sources.h"

typedef struct {
    const recipe *recipe;
    const char *subject; /* of messages */
    problem *why;
    cache cache;
    sources sources;
    unsigned top;
    const char *module;
    list flags;           /* for Verilator */
    list verilog;         /* its files: sources, copies that stand in, or translated VHDL */
    list vhdl;            /* the sources, or copies without what synthesis skips */
    const char *standard; /* of VHDL, as GHDL's flag */
    list read;            /* the files that Verilator read, with those included */
    list folders;         /* absolute */
    char *verilator_root;
    uint64_t tools, digest;
} build;

/* Each starts a command with `words`, which are split at spaces. */
tool build_verilator(build *b, const char *words);
tool build_compiler(build *b, const char *log, const char *words);
tool build_ghdl(build *b, const char *command, const char *words);
/* Runs a tool, and gives what it prints, to be freed; or NULL. */
char *build_ask(build *b, tool t);
/* Writes a file in the work folder, and gives its path; or NULL. */
const char *build_write(build *b, const char *name, const char *text);

#endif
