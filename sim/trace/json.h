/* The one hard part of writing JSON. */
#ifndef SIM_TRACE_JSON_H
#define SIM_TRACE_JSON_H

#include <stdio.h>

/* The length of the well-formed sequence of several bytes at `text`, by RFC 3629; else 0. */
size_t utf8_length(const char *text);

/* Writes `text` in quotes. Bytes that are not UTF-8 become U+FFFD. */
void json_print_text(FILE *out, const char *text);

#endif
