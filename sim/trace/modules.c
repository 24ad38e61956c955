#include "trace/modules.h"

#include "design/compile/tools.h"
#include "trace/gtkw.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_OPEN_MEMBERS = 8, /* a larger struct or array is folded */
    MOST_RANKED = 1000
};

static void write_signal(FILE *out, const inner *signal, unsigned flags, const char *title) {
    if (signal->labels)
        gtkw_signal(out, TR_ASCII, GTKW_GREEN, title, signal->path, LABEL_SUFFIX FST_TEXT_RANGE);
    else
        gtkw_signal(out, flags, GTKW_GREEN, title, signal->path, signal->range);
}

typedef struct {
    const inner *item;
    token stem; /* without an array's index */
    size_t rank;
    long index;
} member;

static int in_source_order(const void *one, const void *other) {
    const member *a = one, *b = other;
    size_t length = a->stem.length < b->stem.length ? a->stem.length : b->stem.length;
    int by_name = strncmp(a->stem.text, b->stem.text, length);
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    if (by_name || a->stem.length != b->stem.length)
        return by_name ? by_name : a->stem.length < b->stem.length ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* What a scope holds directly, but for instances. */
static member *members_of(const inside *in, const inner *scope, size_t *count) {
    size_t first = (size_t)(scope - in->items) + 1;
    member *members = allocate(scope->end - first, sizeof *members);
    *count = 0;
    for (const inner *item = scope + 1; item < in->items + scope->end; item = in->items + item->end)
        if (!item->module) {
            token stem = {item->name, strcspn(item->name, "[")};
            const char *index = item->name + stem.length;
            members[(*count)++] = (member){item, stem, 0, *index ? strtol(index + 1, NULL, 10) : 0};
        }
    for (member *m = members; m < members + *count && *count < MOST_RANKED && scope->module; m++)
        m->rank = outline_rank(in->outline, m->item->within, m->stem);
    qsort(members, *count, sizeof *members, in_source_order);
    return members;
}

static size_t array_length(const member *first, const member *end) {
    const member *m = first + 1;
    while (m < end && first->stem.length &&
           strncmp(m->item->name, first->item->name, first->stem.length + 1) == 0)
        m++;
    return (size_t)(m - first);
}

/* NOLINTNEXTLINE(misc-no-recursion): inside.c limits the depth */
static void write_scope(FILE *out, const inside *in, const inner *scope, const char *title,
                        bool open) {
    size_t count = 0;
    member *members = members_of(in, scope, &count);
    list titles = {0};
    open &= scope->module || count <= MOST_OPEN_MEMBERS;
    gtkw_group(out, TR_GRP_BEGIN, open, title);
    for (const member *m = members; m < members + count;) {
        size_t length = array_length(m, members + count);
        const char *array = list_add(&titles, "%.*s", (int)m->stem.length, m->stem.text);
        if (length > MOST_OPEN_MEMBERS)
            gtkw_group(out, TR_GRP_BEGIN, false, array);
        for (const member *end = m + length; m < end; m++)
            if (m->item->width)
                write_signal(out, m->item, TR_HEX, m->item->name);
            else
                write_scope(out, in, m->item, m->item->name, true);
        if (length > MOST_OPEN_MEMBERS)
            gtkw_group(out, TR_GRP_END, false, array);
    }
    gtkw_group(out, TR_GRP_END, open, title);
    list_free(&titles);
    free(members);
}

static void write_module(FILE *out, const inside *in, const inner *instance, bool open) {
    char title[256];
    snprintf(title, sizeof title, "%s (%s)", instance->module, instance->name);
    write_scope(out, in, instance, title, open);
}

static bool is_suspect(const inner *item, const char *suspects) {
    for (token t; suspects && item->module && (t = token_next(&suspects, false)).length;)
        if (token_is(t, item->module))
            return true;
    return false;
}

/* In a design with other names than ours, the top is all that can be pointed at. */
static bool is_wiring(const inside *in, const inner *item, const char *suspects) {
    if (!suspects || !item->module || is_suspect(item, suspects))
        return false;
    for (const inner *part = item + 1; part < in->items + item->end; part++)
        if (is_suspect(part, suspects))
            return true;
    return item == in->items;
}

void modules_write_suspects(FILE *out, const inside *in, const char *suspects) {
    const char *at = suspects ? suspects : "";
    for (token name; (name = token_next(&at, false)).length;)
        for (const inner *item = in->items; item < in->items + in->count; item++)
            if (item->module && token_is(name, item->module))
                write_module(out, in, item, true);
    for (size_t i = in->count; i-- > 0;)
        if (is_wiring(in, &in->items[i], suspects))
            write_module(out, in, &in->items[i], true);
}

void modules_write_rest(FILE *out, const inside *in, const char *suspects) {
    for (const inner *item = in->items; item < in->items + in->count; item++)
        if (item->module && !is_suspect(item, suspects) && !is_wiring(in, item, suspects))
            write_module(out, in, item, false);
}

static const inner *find_signal(const inside *in, const view_row *row) {
    for (const inner *scope = in->items; scope < in->items + in->count; scope++)
        for (const inner *item = scope + 1;
             is_suspect(scope, row->module) && item < in->items + scope->end; item++)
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
