/* Works out a map from what the user types that some rows of the screens should read. */
#ifndef SIM_TOOLS_CAPTURE_ROWS_H
#define SIM_TOOLS_CAPTURE_ROWS_H

#include "tools/capture/screens.h"

/* Reads lines such as `1 0 "TIMER"`, adds what they show to `map`, and infers the rest anew. A code
 * with two readings keeps its first; each such conflict goes to `report`, and is counted. */
bool rows_solve(const char *path, const screens *s, code_map *map, FILE *report,
                unsigned *conflicts, problem *why);

#endif
