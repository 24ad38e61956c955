/* What the end of a file's name promises. */
#ifndef SIM_BASE_EXTENSION_H
#define SIM_BASE_EXTENSION_H

#include <stdbool.h>

/* Whether `path` ends in a well-known extension that does not fit `format`, such as ".png". One
 * that says little, such as .raw or .out, fits any. */
bool names_another_format(const char *path, const char *format);

/* In any letter case. */
bool has_extension(const char *path, const char *extension);

#endif
