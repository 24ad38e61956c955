#include "design/compile/arrays.h"

#include "design/compile/operators.h"

#include <string.h>

enum {
    LEAST_BITS = 256 /* a smaller one is as fast as a register, and shows in a trace */
};

static bool is_change(const array *a, const gate *g) {
    return g_ptr_array_find(a->changes, g, NULL);
}

/* False unless the net is the signal's value with words put in. */
/* NOLINTNEXTLINE(misc-no-recursion): only a signal closes a loop */
static bool add_changes(array *a, const net *n) {
    gate *g = n ? n->driver : NULL;
    if (g == a->signal || is_change(a, g))
        return true;
    bool good = gate_is(g, "mux2")
                    ? add_changes(a, gate_input(g, 1)) && add_changes(a, gate_input(g, 2))
                    : gate_is(g, "dyn_insert") && add_changes(a, gate_input(g, 0));
    g_ptr_array_add(a->changes, g);
    return good;
}

/* The least step of an index is the word; the others are multiples of it. 0 if it is no index. */
/* NOLINTNEXTLINE(misc-no-recursion): one level for each dimension */
static unsigned step_of(const net *index) {
    const gate *g = index ? index->driver : NULL;
    if (!gate_is(g, "addidx"))
        return gate_is(g, "memidx") ? gate_parameter(g, 0) : 0;
    unsigned one = step_of(gate_input(g, 0)), other = step_of(gate_input(g, 1));
    unsigned least = MIN(one, other);
    return least && MAX(one, other) % least == 0 ? least : 0;
}

static bool stays_in_a_word(array *a, const gate *g) {
    bool writes = gate_is(g, "dyn_insert");
    const net *part = writes ? gate_input(g, 1) : gate_output(g, 0);
    unsigned step = step_of(gate_input(g, writes ? 2 : 1));
    a->word_bits = a->word_bits ? a->word_bits : step;
    return step && step == a->word_bits && gate_parameter(g, 0) + part->width <= step;
}

/* Only the signal may be read: a variable that is read after a write stays a register. */
static bool has_only_word_readers(array *a, const gate *source) {
    for (const GSList *each = gate_output(source, 0)->readers; each; each = each->next) {
        gate *reader = each->data;
        if (source == a->signal && gate_is(reader, "dyn_extract") && stays_in_a_word(a, reader))
            g_ptr_array_add(a->reads, reader);
        else if (reader != a->store && !is_change(a, reader))
            return false;
    }
    return !gate_is(source, "dyn_insert") || stays_in_a_word(a, source);
}

array *array_find(const gate *store) {
    const net *all = gate_is(store, "dff idff") ? gate_output(store, 0) : NULL;
    if (!all || all->width < LEAST_BITS || !all->readers || all->readers->next ||
        !gate_is(all->readers->data, "signal isignal"))
        return NULL;
    array *a = g_new(array, 1);
    *a = (array){store, all->readers->data, 0, g_ptr_array_new(), g_ptr_array_new()};
    bool good = add_changes(a, gate_input(store, 1)) && has_only_word_readers(a, a->signal);
    for (unsigned i = 0; good && i < a->changes->len; i++)
        good = has_only_word_readers(a, a->changes->pdata[i]);
    if (good && a->word_bits && all->width % a->word_bits == 0)
        return a;
    array_free(a);
    return NULL;
}

void array_free(void *a) {
    g_ptr_array_unref(((array *)a)->changes);
    g_ptr_array_unref(((array *)a)->reads);
    g_free(a);
}

void array_declare(GString *out, const net *all, unsigned word_bits, const char *bits) {
    unsigned depth = all->width / word_bits, id = all->id;
    g_string_append_printf(out, "  reg [%u:0] _n%u [0:%u];\n", word_bits - 1, id, depth - 1);
    if (!bits || !bits[strspn(bits, "x")])
        return;
    g_string_append_printf(out, "  localparam [%u:0] _n%u_start = ", all->width - 1, id);
    write_bits(out, bits);
    g_string_append_printf(
        out, ";\n  initial for (int i = 0; i < %u; i++) _n%u[i] = _n%u_start[i * %u +: %u];\n",
        depth, id, id, word_bits, word_bits);
}

/* The net of a change becomes one bit: whether the multiplexers after it let it through. */
static void write_whether_chosen(GString *out, const array *a, const gate *change) {
    const net *own = gate_output(change, 0);
    write_form(out, "  wire @o = 0", change);
    for (const GSList *each = own->readers; each; each = each->next) {
        const gate *reader = each->data;
        bool chooses = gate_is(reader, "mux2") && gate_input(reader, 1) != gate_input(reader, 2);
        write_form(out,
                   reader == a->store             ? " || 1"
                   : !chooses                     ? " || @o"
                   : gate_input(reader, 2) == own ? " || @o && @0"
                                                  : " || @o && !@0",
                   reader);
    }
    g_string_append(out, ";\n");
}

static void write_word(GString *out, const array *a, const gate *g, const net *index) {
    write_form(out, "@o[", a->store);
    write_net(out, index);
    g_string_append_printf(out, " / %u]", a->word_bits);
    write_form(out, gate_is(g, "dyn_insert") ? "[@p +: @v] <= @1;\n" : "[@p +: @w];\n", g);
}

void array_write(GString *out, const array *a) {
    for (unsigned i = 0; i < a->reads->len; i++) {
        write_form(out, "  assign @o = ", a->reads->pdata[i]);
        write_word(out, a, a->reads->pdata[i], gate_input(a->reads->pdata[i], 1));
    }
    for (unsigned i = a->changes->len; i--;)
        write_whether_chosen(out, a, a->changes->pdata[i]);
    g_string_append(out, "  always @(");
    write_edge(out, gate_input(a->store, 0));
    g_string_append(out, ") if (`STARTED) begin\n");
    for (unsigned i = 0; i < a->changes->len; i++) {
        const gate *change = a->changes->pdata[i];
        if (gate_is(change, "dyn_insert")) {
            write_form(out, "    if (@o) ", change);
            write_word(out, a, change, gate_input(change, 2));
        }
    }
    g_string_append(out, "  end\n");
}
