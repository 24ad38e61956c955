#include "base/json.h"

#include <glib.h>

json_t *text_value(const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

void json_write(FILE *out, json_t *value) {
    json_dumpf(value, out, JSON_INDENT(1) | JSON_REAL_PRECISION(6));
    fputc('\n', out);
    json_decref(value);
}
