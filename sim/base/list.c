#include "base/list.h"

char *list_add(GPtrArray *list, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *item = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(list, item);
    return item;
}

void list_split(GPtrArray *list, const char *text) {
    g_auto(GStrv) words = g_strsplit_set(text ? text : "", " \t\n", -1);
    for (char **word = words; *word; word++)
        if (**word)
            g_ptr_array_add(list, g_strdup(*word));
}

void list_append(GPtrArray *list, const GPtrArray *more) {
    for (size_t i = 0; i < more->len; i++)
        g_ptr_array_add(list, g_strdup(list_at(more, i)));
}

void list_replace(GPtrArray *list, size_t index, const char *text) {
    g_free(list->pdata[index]);
    list->pdata[index] = g_strdup(text);
}
