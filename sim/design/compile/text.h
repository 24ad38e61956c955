/* Searches sources and the tools' messages, which may be in any encoding. */
#ifndef SIM_DESIGN_COMPILE_TEXT_H
#define SIM_DESIGN_COMPILE_TEXT_H

#include <glib.h>
#include <stdbool.h>

/* In a pattern, ^ and $ are the ends of a line. Each result is to be freed. */

/* The first match and its groups; or NULL. */
GStrv match_groups(const char *pattern, const char *text);
/* Group 1 of each match. */
GStrv match_all(const char *pattern, const char *text);

/* Of the same length: comments become spaces, and each byte of a string a quotation mark. */
char *without_comments(const char *text, bool vhdl);
/* The file of FILE:LINE:COLUMN, or "". `line` may be NULL. */
char *place_file(const char *place, unsigned long *line);

#endif
