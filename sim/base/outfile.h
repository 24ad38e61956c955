/* A command's outputs are written all or not at all. Each goes to a temporary file beside its
 * target, and outfiles_finish puts them in place together, last of all. Standard output, a pipe and
 * a device are written through. base/claims.h keeps outputs off inputs and off each other. */
#ifndef SIM_BASE_OUTFILE_H
#define SIM_BASE_OUTFILE_H

#include "base/error.h"

#include <stdio.h>

typedef struct {
    FILE *stream;          /* NULL when not open */
    char *path;            /* as the user gave it; "-" is standard output */
    const char *target;    /* absolute, with links followed; NULL when it is written through */
    struct draft *staging; /* its temporary file */
} outfile;

/* `format` is the usual extension, such as ".png". A name that promises another gets a warning. */
bool outfile_open(outfile *file, const char *path, const char *format, problem *why);
/* Flushes, and reports any write error so far. */
bool outfile_check(outfile *file, problem *why);
/* Both close the file, and do nothing to one that is not open. A committed file waits for
 * outfiles_finish. */
bool outfile_commit(outfile *file, problem *why);
void outfile_discard(outfile *file);

/* Where a command's messages go: standard output, or standard error once an output has taken it. */
FILE *message_stream(void);

/* For main. From the start on, Ctrl-C, a kill or a closed pipe cleans up, says so and exits. The
 * finish takes the command's exit status and gives the final one: if that is EXIT_BAD_INPUT, no
 * file has changed. Further outputs can follow it. */
void outfiles_start(void);
int outfiles_finish(int status);
/* The finish of a child process, which leaves its files for its parent's draft_adopt. */
int outfiles_hand_over(int status);

#endif
