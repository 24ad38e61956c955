#include "trace/inside.h"

#include "base/error.h"

#include <glib.h>
#include <gtkwave/fstapi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_DEPTH = 256,
    MAX_WIDTH = 8192,
    CODE_DIGITS = 94 /* from ! to ~ */
};

static size_t code_of(const char *text) {
    size_t code = 0;
    for (size_t i = strlen(text); i-- > 0;)
        code = code * CODE_DIGITS + (size_t)(text[i] - ' ');
    return code;
}

static inner *add_item(inside *in, const inner *parent, const char *name) {
    char *path = g_strconcat(parent ? parent->path : "osd", ".", name, NULL);
    in->items = grow(in->items, &in->capacity, in->count + 1, sizeof *in->items);
    inner *item = &in->items[in->count++];
    *item = (inner){.name = copy_text(name), .path = path, .end = in->count};
    return item;
}

/* $var TYPE WIDTH CODE NAME [RANGE] $end */
static void add_signal(inside *in, size_t parent, char *const words[], size_t count) {
    unsigned long width = strtoul(words[2], NULL, 10);
    if (strcmp(words[1], "real") == 0 || !width || width > MAX_WIDTH)
        return;
    inner *signal = add_item(in, &in->items[parent], words[4]);
    signal->range = copy_text(count > 6 ? words[5] : "");
    signal->width = (unsigned)width;
    signal->code = code_of(words[3]);
    if (signal->code >= in->code_count)
        in->code_count = signal->code + 1;
    if (parent == 0 && (strcmp(words[4], "clk_i") == 0 || strcasecmp(words[4], "clk") == 0))
        in->clock_code = signal->code;
}

/* Verilator writes a declaration a line. All outside osd_bench's instance `core` is left out. */
static void read_header(inside *in, char *text) {
    size_t open[MAX_DEPTH], depth = 0, skipped = 0;
    for (char *line = NULL; (line = strsep(&text, "\n"));) {
        char *words[8], *rest = NULL;
        size_t count = 0;
        while (count < COUNT_OF(words) &&
               (words[count] = strtok_r(count ? NULL : line, " ", &rest)))
            count++;
        bool scope = count > 2 && strcmp(words[0], "$scope") == 0;
        bool upscope = count && strcmp(words[0], "$upscope") == 0;
        if (depth == MAX_DEPTH && (scope || skipped)) {
            skipped = skipped + scope - upscope;
        } else if (scope && (depth || (!in->count && strcmp(words[2], "core") == 0))) {
            add_item(in, depth ? &in->items[open[depth - 1]] : NULL, words[2])->is_instance =
                strcmp(words[1], "module") == 0;
            open[depth++] = in->count - 1;
        } else if (upscope && depth) {
            in->items[open[--depth]].end = in->count;
        } else if (depth && count > 5 && strcmp(words[0], "$var") == 0) {
            add_signal(in, open[depth - 1], words, count);
        }
    }
}

inside *inside_new(char *vcd_header) {
    inside *in = allocate(1, sizeof *in);
    /* In a design without osd_pkg's table, the same names may mean anything. */
    const bool has_package = strstr(vcd_header, " command_map ") != NULL;
    read_header(in, vcd_header);
    for (size_t i = 0; has_package && i < in->count; i++)
        in->items[i].labels = labels_for(in->items[i].name, in->items[i].width);
    in->codes = allocate(in->code_count, sizeof *in->codes);
    if (in->code_count)
        return in;
    inside_free(in);
    return NULL;
}

void inside_free(inside *in) {
    if (!in)
        return;
    for (inner *item = in->items; item && item < in->items + in->count; item++) {
        free(item->name);
        free(item->path);
        free(item->range);
    }
    free(in->items);
    free(in->codes);
    free(in);
}

static void declare_signal(inside *in, void *fst, inner *signal) {
    vcd_code *code = &in->codes[signal->code];
    g_autofree char *name =
        g_strconcat(signal->name, *signal->range ? " " : "", signal->range, NULL);
    g_autofree char *label = g_strconcat(signal->name, LABEL_SUFFIX, NULL);
    code->width = signal->width;
    fstHandle handle = fstWriterCreateVar(fst, FST_VT_VCD_WIRE, FST_VD_IMPLICIT, signal->width,
                                          name, code->handle);
    code->handle = code->handle ? code->handle : handle;
    if (signal->labels) {
        signal->label_handle =
            fstWriterCreateVar(fst, FST_VT_GEN_STRING, FST_VD_IMPLICIT, 0, label, 0);
        signal->next_labelled = code->first_labelled;
        code->first_labelled = (size_t)(signal - in->items) + 1;
    }
}

void inside_declare(inside *in, void *fst) {
    size_t ends[MAX_DEPTH], depth = 0;
    for (size_t i = 0; i < in->count; i++) {
        inner *item = &in->items[i];
        if (item->width) {
            declare_signal(in, fst, item);
        } else {
            fstWriterSetScope(fst, FST_ST_VCD_MODULE, item->name, NULL);
            ends[depth++] = item->end;
        }
        for (; depth && ends[depth - 1] == i + 1; depth--)
            fstWriterSetUpscope(fst);
    }
}

static void emit_labels(const inside *in, void *fst, const vcd_code *code, const char *bits) {
    for (size_t next = code->first_labelled; next; next = in->items[next - 1].next_labelled) {
        const inner *signal = &in->items[next - 1];
        const unsigned long value = strtoul(bits, NULL, 2);
        char number[24];
        snprintf(number, sizeof number, "%lu", value);
        const char *label = signal->labels->names[value] ? signal->labels->names[value] : number;
        fstWriterEmitVariableLengthValueChange(fst, signal->label_handle, label,
                                               (uint32_t)strlen(label));
    }
}

/* A change is `1CODE` or `b0101 CODE`. Verilator writes a vector at its full width. */
void inside_emit(const inside *in, void *fst, char *vcd_changes) {
    for (char *line = NULL; (line = strsep(&vcd_changes, "\n"));) {
        char bit[2] = {*line}, *bits = *line == 'b' ? line + 1 : bit;
        char *space = *line == 'b' ? strchr(line, ' ') : *line == '0' || *line == '1' ? line : NULL;
        size_t number = space ? code_of(space + 1) : SIZE_MAX;
        if (number >= in->code_count || number == in->clock_code)
            continue;
        const vcd_code *code = &in->codes[number];
        if (!code->handle || code->width != (bits == bit ? 1 : (size_t)(space - bits)))
            continue;
        *space = '\0';
        fstWriterEmitValueChange(fst, code->handle, bits);
        emit_labels(in, fst, code, bits);
    }
}

void inside_emit_clock(const inside *in, void *fst, bool high) {
    if (in->clock_code)
        fstWriterEmitValueChange(fst, in->codes[in->clock_code].handle, high ? "1" : "0");
}
