/* The one way in which JSON is written: as a tree of jansson's. */
#ifndef SIM_BASE_JSON_H
#define SIM_BASE_JSON_H

#include <jansson.h>
#include <stdint.h>

/* Any bytes: those that are not UTF-8 become U+FFFD. */
json_t *text_value(const char *text);

static inline json_t *count_value(uint64_t count) {
    return json_integer((json_int_t)count);
}

/* Writes `value` and releases it. A write error stays on the stream. */
void json_write(FILE *out, json_t *value);

#endif
