/* Opens the files that a command reads. */
#ifndef SIM_BASE_INPUT_H
#define SIM_BASE_INPUT_H

#include "base/error.h"
#include <stdio.h>

/* "-" is standard input. NULL, with the cause, if it cannot be read or is an output too. */
FILE *open_input(const char *path, problem *why);
void close_input(FILE *stream);
/* The same for a file that is read several times: a pipe is first copied to a temporary file. */
FILE *open_rewindable(const char *path, unsigned most_gibibytes, problem *why);

/* All of `from`, from its start. An error stays on the stream. */
void copy_stream(FILE *from, FILE *to);

#endif
