/* Runs the outside tools that build a design, and handles the files between them. */
#ifndef SIM_DESIGN_COMPILE_TOOLS_H
#define SIM_DESIGN_COMPILE_TOOLS_H

#include "base/error.h"

#include <stdio.h>
#include <sys/types.h>

/* Texts that it owns, ending with NULL: the words of a command, or paths. Start from {0}. */
typedef struct {
    char **items;
    size_t count, capacity;
} list;

/* Gives the new item. */
const char *list_add(list *to, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds each word of `text`, which may be NULL. */
void list_split(list *to, const char *text);
void list_append(list *to, const list *more);
bool list_has(const list *items, const char *text);
void list_free(list *items);

typedef struct {
    list command;
    const char *folder; /* to run in; NULL is ours */
    const char *log;    /* takes its messages */
    const char *output; /* takes its standard output, if that is no message */
    pid_t process;
} tool;

void tool_start(tool *t);
/* Frees the command. A failure quotes the tool's errors, under the name of `subject`. */
bool tool_wait(tool *t, const char *subject, problem *why);
bool tool_run(tool *t, const char *subject, problem *why);

enum {
    MAX_SOURCE_BYTES = 1 << 28
};

/* The whole file, to be freed; or NULL. */
char *read_text_file(const char *path, problem *why);
/* For fopen(path, "w"): false, with the cause, if that gave NULL or anything since has failed. */
bool close_written(FILE *file, const char *path, problem *why);

#endif
