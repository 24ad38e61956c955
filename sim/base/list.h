/* A GPtrArray of texts that it owns, ending with NULL: the words of a command, or paths. */
#ifndef SIM_BASE_LIST_H
#define SIM_BASE_LIST_H

#include "base/error.h"

#include <glib.h>

static inline GPtrArray *list_new(void) {
    return g_ptr_array_new_null_terminated(1, g_free, true);
}

static inline char *list_at(const GPtrArray *list, size_t index) {
    return list->pdata[index];
}

static inline bool list_has(const GPtrArray *list, const char *text) {
    return g_strv_contains((const char *const *)list->pdata, text);
}

/* Gives the new item. */
char *list_add(GPtrArray *list, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds each word of `text`, which may be NULL. */
void list_split(GPtrArray *list, const char *text);
void list_append(GPtrArray *list, const GPtrArray *more);
void list_replace(GPtrArray *list, size_t index, const char *text);

#endif
