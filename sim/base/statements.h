/* Reads a file whose lines are split into words as a vector's are: a map, or typed rows. */
#ifndef SIM_BASE_STATEMENTS_H
#define SIM_BASE_STATEMENTS_H

#include "base/words.h"

/* Takes a line that has words. A cause goes to w->why, without its place. */
typedef bool statement_taker(words *w, void *context, unsigned long line);

bool read_statements(FILE *stream, const char *name, statement_taker *take, void *context,
                     problem *why);

#endif
