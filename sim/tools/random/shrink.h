/* Cuts a vector that ends in a mismatch down to the statements that cause one. */
#ifndef SIM_TOOLS_RANDOM_SHRINK_H
#define SIM_TOOLS_RANDOM_SHRINK_H

#include "run/session.h"

enum {
    MAX_SHRINK_BYTES = 1 << 24,
    MAX_SHRINK_LINES = 200000,
    MAX_SHRINK_RUNS = 3000
};

/* Runs vector text. `name` serves for messages and to find the files that it names. */
bool run_text(const session_setup *setup, const char *text, const char *name, osd_type chip,
              verdict *result, problem *why);

/* Each gives text to free, or NULL with the cause: for the second, also that there is no mismatch.
 */
char *read_vector_text(const char *path, problem *why);
char *shrunk_text(const session_setup *setup, const char *text, const char *name, osd_type chip,
                  problem *why);

#endif
