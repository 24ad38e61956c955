#include "trace/modules.h"

#include "trace/gtkw.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OPEN_MEMBERS = 8 /* a larger struct or array is folded */
};

static void write_signal(FILE *out, const inner *signal, unsigned flags, const char *title) {
    if (signal->labels)
        gtkw_signal(out, TR_ASCII, GTKW_GREEN, title, signal->path, LABEL_SUFFIX FST_TEXT_RANGE);
    else
        gtkw_signal(out, flags, GTKW_GREEN, title, signal->path, signal->range);
}

static size_t stem_length(const inner *item) {
    return strcspn(item->name, "[");
}

/* Inputs, then the module's own signals, then outputs; and an array's elements by their index. */
static int in_reading_order(const void *one, const void *other) {
    const inner *a = *(const inner *const *)one, *b = *(const inner *const *)other;
    const int by_way = g_str_has_suffix(a->name, "_o") - g_str_has_suffix(a->name, "_i") -
                       (g_str_has_suffix(b->name, "_o") - g_str_has_suffix(b->name, "_i"));
    const size_t stem = stem_length(a);
    if (a->name[stem] && strncmp(a->name, b->name, stem + 1) == 0)
        return (int)(strtol(a->name + stem + 1, NULL, 10) - strtol(b->name + stem + 1, NULL, 10));
    return by_way ? by_way : strcmp(a->name, b->name);
}

/* What a scope holds directly, but for instances. */
static GPtrArray *members_of(const inside *in, const inner *scope) {
    GPtrArray *members = g_ptr_array_new();
    for (const inner *item = scope + 1; item < in->items + scope->end; item = in->items + item->end)
        if (!item->is_instance)
            g_ptr_array_add(members, (void *)item);
    g_ptr_array_sort(members, in_reading_order);
    return members;
}

static unsigned array_length(const GPtrArray *members, unsigned from) {
    const inner *const *item = (const inner *const *)members->pdata + from;
    unsigned length = 1;
    while (from + length < members->len &&
           strncmp(item[length]->name, item[0]->name, stem_length(item[0]) + 1) == 0)
        length++;
    return length;
}

/* NOLINTNEXTLINE(misc-no-recursion): inside.c limits the depth */
static void write_scope(FILE *out, const inside *in, const inner *scope, const char *title,
                        bool open) {
    g_autoptr(GPtrArray) members = members_of(in, scope);
    open &= scope->is_instance || members->len <= MOST_OPEN_MEMBERS;
    gtkw_group(out, TR_GRP_BEGIN, open, title);
    for (unsigned i = 0; i < members->len;) {
        const inner *item = members->pdata[i];
        const unsigned length = array_length(members, i);
        g_autofree char *array = g_strndup(item->name, stem_length(item));
        if (length > MOST_OPEN_MEMBERS)
            gtkw_group(out, TR_GRP_BEGIN, false, array);
        for (const unsigned end = i + length; i < end; i++) {
            item = members->pdata[i];
            if (item->width)
                write_signal(out, item, TR_HEX, item->name);
            else
                write_scope(out, in, item, item->name, true);
        }
        if (length > MOST_OPEN_MEMBERS)
            gtkw_group(out, TR_GRP_END, false, array);
    }
    gtkw_group(out, TR_GRP_END, open, title);
}

static void write_module(FILE *out, const inside *in, const inner *instance, bool open) {
    g_autofree char *title = g_strdup_printf("%s (%s)", instance->name, instance->path);
    write_scope(out, in, instance, title, open);
}

/* A VCD names instances and not their modules. Ours hold the last word of the module's name. */
static bool is_instance_of(const inner *item, const char *module) {
    const char *word = strrchr(module, '_');
    return item->is_instance && word && strstr(item->name, word + 1);
}

static bool is_suspect(const inner *item, const char *suspects) {
    g_auto(GStrv) modules = g_strsplit(suspects ? suspects : "", " ", -1);
    for (char **module = modules; *module; module++)
        if (is_instance_of(item, *module))
            return true;
    return false;
}

/* In a design with other names than ours, the top is all that can be pointed at. */
static bool is_wiring(const inside *in, const inner *item, const char *suspects) {
    if (!suspects || !item->is_instance || is_suspect(item, suspects))
        return false;
    for (const inner *part = item + 1; part < in->items + item->end; part++)
        if (is_suspect(part, suspects))
            return true;
    return item == in->items;
}

void modules_write_suspects(FILE *out, const inside *in, const char *suspects) {
    g_auto(GStrv) modules = g_strsplit(suspects ? suspects : "", " ", -1);
    for (char **module = modules; *module; module++)
        for (const inner *item = in->items; item < in->items + in->count; item++)
            if (is_instance_of(item, *module))
                write_module(out, in, item, true);
    for (size_t i = in->count; i-- > 0;)
        if (is_wiring(in, &in->items[i], suspects))
            write_module(out, in, &in->items[i], true);
}

void modules_write_rest(FILE *out, const inside *in, const char *suspects) {
    for (const inner *item = in->items; item < in->items + in->count; item++)
        if (item->is_instance && !is_suspect(item, suspects) && !is_wiring(in, item, suspects))
            write_module(out, in, item, false);
}

static const inner *find_signal(const inside *in, const view_row *row) {
    for (const inner *scope = in->items; scope < in->items + in->count; scope++)
        for (const inner *item = scope + 1;
             is_instance_of(scope, row->module) && item < in->items + scope->end; item++)
            if (item->width && strcmp(item->path + strlen(scope->path) + 1, row->signal) == 0)
                return item;
    return NULL;
}

void modules_write_row(FILE *out, const inside *in, const view_row *row) {
    static const unsigned flags[] = {[AS_HEX] = TR_HEX,
                                     [AS_BITS] = TR_BIN,
                                     [AS_DECIMAL] = TR_DEC,
                                     [AS_CURVE] = TR_DEC | GTKW_CURVE,
                                     [AS_SIGNED_CURVE] = TR_SIGNED | TR_ANALOG_STEP};
    const inner *signal = find_signal(in, row);
    if (!signal)
        return;
    char title[128];
    snprintf(title, sizeof title, "%s: %s", row->title, signal->name);
    write_signal(out, signal, flags[row->style], title);
}
