/* File names and files around a run. */
#ifndef SIM_RUN_FILES_H
#define SIM_RUN_FILES_H

#include "base/error.h"

#include <limits.h>
#include <stdio.h>

enum {
    MAX_VECTOR_GIBIBYTES = 1
};

/* Opens a vector so that it can be rewound. Close it with fclose. */
FILE *open_vector(const char *path, problem *why);

/* FOLDER/STEM-SUFFIX for what a failure leaves behind, where STEM is `name` without folder or
 * extension. A NULL folder is build/ if that exists, else the current one. */
void leftover_path(char path[PATH_MAX], const char *folder, const char *name, const char *suffix);

/* A file or folder that comes with osdsim, such as "vectors": in share/lc747xx of an installed
 * copy, or in the source tree around the build. */
bool shared_path(char path[PATH_MAX], const char *name, problem *why);

/* Prints a space and `word`, quoted for a POSIX shell if need be. */
void print_shell_word(FILE *out, const char *word);

#endif
