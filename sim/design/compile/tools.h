/* Runs the outside tools that build a design, and handles the files between them. */
#ifndef SIM_DESIGN_COMPILE_TOOLS_H
#define SIM_DESIGN_COMPILE_TOOLS_H

#include "base/list.h"

#include <stdio.h>

typedef struct {
    GPtrArray *command;
    const char *folder; /* to run in; NULL is ours */
    const char *log;    /* takes its messages */
    const char *output; /* takes its standard output, if that is no message */
    GPid process;       /* 0 if it did not start */
} tool;

/* The program that an environment variable names, or else the usual one. */
const char *tool_name(const char *variable, const char *usual);

void tool_start(tool *t);
/* Frees the command. A failure quotes the tool's errors, under the name of `subject`. */
bool tool_wait(tool *t, const char *subject, problem *why);
bool tool_run(tool *t, const char *subject, problem *why);

enum {
    MAX_SOURCE_BYTES = 1 << 28
};

/* The whole file, to be freed; or NULL. */
char *read_text_file(const char *path, problem *why);
bool write_text_file(const char *path, const char *text, problem *why);

#endif
