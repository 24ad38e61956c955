/* Command-line flags from a table: `--name VALUE`, `--name=VALUE` and switches. */
#ifndef SIM_BASE_FLAGS_H
#define SIM_BASE_FLAGS_H

#include "base/error.h"

#include <glib.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    const char *name;        /* "--png"; NULL ends a table */
    const char *placeholder; /* "F.png", or NULL for a switch */
    const char **value;      /* receives the argument; a switch receives its own name */
    const char *help;
} flag;

/* Parses argv[1..], which ends with NULL, against a NULL-ended list of tables. The other arguments
 * move to the front of argv, and *argc becomes their count. `--help` prints `usage` and the flags,
 * and exits. */
bool flags_parse(int *argc, char **argv, const char *usage, const flag *const tables[],
                 problem *why);
/* For a command that takes flags alone. */
bool no_operands(int argc, char *const argv[], const char *usage, problem *why);

/* A whole number, decimal or with 0x, for the flag `name`. */
bool flag_number(const char *name, const char *text, uint64_t least, uint64_t most, uint64_t *value,
                 problem *why);

#endif
