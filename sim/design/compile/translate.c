#include "design/compile/translate.h"

#include "design/compile/arrays.h"
#include "design/compile/operators.h"
#include "design/compile/text.h"

#include <string.h>

typedef struct {
    const netlist *netlist;
    GHashTable *meanings;
    const char *log;
    problem *why;
    GString *out;
    /* Of the entity at hand. */
    GHashTable *names;  /* those taken */
    GHashTable *resets; /* the nets that have a copy for their edge */
    GHashTable *ports;  /* of memories, each by the net that leads to it */
} writer;

static const char registers[] = "dff idff adff iadff", edges[] = "posedge negedge",
                  memories[] = "memory memory_init",
                  memory_ports[] = "mem_rd mem_rd_sync mem_wr_sync";

/* Verilator sees an edge where a net first settles from its random state. */
static const char preamble[] = "`ifdef OSD_VHDL\n`define STARTED osd_bench.started_q\n"
                               "`else\n`define STARTED 1\n`endif\n";

static bool refuse(writer *w, const gate *g, const char *cause) {
    const gate *top = ((entity *)w->netlist->entities->pdata[0])->gates->pdata[0];
    unsigned long line = 0;
    g_autofree char *file = place_file(*g->place ? g->place : top->place, &line);
    return fail_at(w->why, file, line, "%s", cause);
}

/* Escaped, since VHDL has other keywords. */
static void write_new_name(writer *w, const char *wanted) {
    char *name = g_strdup(wanted);
    for (unsigned copy = 2; !g_hash_table_add(w->names, name); copy++)
        name = g_strdup_printf("%s_%u", wanted, copy);
    g_string_append_printf(w->out, "\\%s ", name);
}

static void write_start(writer *w, const gate *g, const char *bits) {
    if (!bits || !bits[strspn(bits, "x")]) /* it starts from random state */
        return;
    write_form(w->out, "  initial @o = ", g);
    write_bits(w->out, bits);
    g_string_append(w->out, ";\n");
}

/* A reset acts while it is held, also from power-on and when its value changes. So its edge is
 * taken from a copy that starts at 0, or from the register's being wrong. */
static void write_reset_edge(writer *w, const gate *g) {
    g_autofree char *value = net_constant(gate_input(g, 3));
    if (!value)
        write_form(w->out, "  reg @o_due = 0;\n  always @@* @o_due = @2 && @o != @3;\n", g);
    else if (g_hash_table_add(w->resets, gate_input(g, 2)))
        write_form(w->out, "  reg @2_held = 0;\n  always @@* @2_held = @2;\n", g);
    write_form(w->out, value ? "  always @@(posedge @2_held, " : "  always @@(posedge @o_due, ", g);
}

static void write_register(writer *w, const gate *g) {
    bool has_reset = gate_is(g, "adff iadff");
    if (has_reset)
        write_reset_edge(w, g);
    else
        g_string_append(w->out, "  always @(");
    write_edge(w->out, gate_input(g, 0));
    write_form(w->out, has_reset ? ") if (@2) @o <= @3; else " : ") ", g);
    write_form(w->out, "if (`STARTED) @o <= @1;\n", g);
    g_autofree char *start = net_constant(gate_input(g, has_reset ? 4 : 2));
    write_start(w, g, start);
}

/* Starts the registers behind a signal at `bits`, unless that is NULL. False if a part of the
 * signal is X, which GHDL 2.0 puts in the place of a latch that only later statements read. */
/* NOLINTNEXTLINE(misc-no-recursion): only a signal closes a loop */
static bool start_parts(writer *w, const net *n, const char *bits) {
    const gate *g = n && n->width ? n->driver : NULL;
    bool whole = !gate_is(g, "const_x");
    if (bits && gate_is(g, "dff adff")) {
        g_autofree char *own = g_strndup(bits, n->width);
        write_start(w, g, own);
    }
    for (unsigned i = 0; gate_is(g, "concat2 concat3 concat4 concatn") && gate_input(g, i); i++) {
        whole &= start_parts(w, gate_input(g, i), bits);
        bits = bits ? bits + gate_input(g, i)->width : NULL;
    }
    return whole;
}

static bool start_signal(writer *w, const net *n, const meaning *source) {
    g_autofree char *bits = n && source->starts_known ? g_strnfill(n->width, '0') : NULL;
    for (unsigned i = 0; bits && i < MIN(n->width, 64); i++)
        bits[n->width - 1 - i] = (guint64)source->start >> i & 1 ? '1' : '0';
    return start_parts(w, n, bits);
}

static bool write_signal(writer *w, const gate *g, const meaning *source) {
    g_autofree char *unassigned = g_strconcat(g->place, ":warning:", NULL);
    if (!start_signal(w, gate_input(g, 0), source) && source->is_signal &&
        !strstr(w->log, unassigned))
        return refuse(w, g,
                      "this signal is a latch, which GHDL's synthesis loses: give it a value in "
                      "every branch, or a clock");
    write_form(w->out, "  /*verilator tracing_on*/ wire [@w-1:0] ", g);
    write_new_name(w, g->name);
    write_form(w->out, "= @o; /*verilator tracing_off*/\n", g);
    return true;
}

static const gate *next_port(writer *w, const gate *g) {
    return g_hash_table_lookup(w->ports, gate_output(g, 0));
}

/* A port that follows a write in the chain belongs to its process, and reads a variable that the
 * write has already changed. */
/* NOLINTNEXTLINE(misc-no-recursion): the chain ends at the memory */
static void write_reading(writer *w, const gate *port, const gate *before, const net *clock) {
    if (gate_is(before, "mem_wr_sync") && (!clock || clock == gate_input(before, 2))) {
        write_form(w->out, "@3 && @1 == ", before);
        write_form(w->out, "@1 ? ", port);
        write_form(w->out, "@4 : ", before);
        clock = gate_input(before, 2);
    }
    if (gate_is(before, memory_ports)) {
        write_reading(w, port, gate_input(before, 0)->driver, clock);
    } else {
        write_form(w->out, "@o", before);
        write_form(w->out, "[@1];\n", port);
    }
}

static bool write_memory_port(writer *w, const gate *memory, const gate *port, unsigned depth) {
    const net *address = gate_input(port, 1);
    if (gate_is(address->driver, "concat2 concat3 concat4") && !*address->driver->place &&
        depth != 1ULL << MIN(address->width, 32))
        return refuse(w, memory,
                      "GHDL's synthesis gives wrong addresses in this memory: give it one index, "
                      "or sizes that are powers of two");
    for (const gate *other = next_port(w, memory); other; other = next_port(w, other))
        if (gate_is(port, "mem_rd_sync") && gate_is(other, "mem_wr_sync") &&
            gate_input(port, 3) == gate_input(other, 3))
            return refuse(w, memory,
                          "GHDL's synthesis inverts the enable of this memory's read: read it on "
                          "every clock, and not in the `else` of a write");
    if (gate_is(port, "mem_rd")) {
        write_form(w->out, "  assign @o = ", port);
    } else {
        g_string_append(w->out, "  always @(");
        write_edge(w->out, gate_input(port, 2));
        write_form(w->out,
                   gate_is(port, "mem_rd_sync") ? ") if (@3) @o <= " : ") if (`STARTED && @3) ",
                   port);
    }
    if (gate_is(port, "mem_wr_sync")) {
        write_form(w->out, "@o", memory);
        write_form(w->out, "[@1] <= @4;\n", port);
    } else {
        write_reading(w, port, gate_input(port, 0)->driver, NULL);
    }
    return true;
}

static bool write_memory(writer *w, const gate *g, const meaning *source) {
    const gate *first = next_port(w, g);
    const net *word = gate_is(first, "mem_wr_sync") ? gate_input(first, 4)
                      : first                       ? gate_output(first, 1)
                                                    : NULL;
    const net *start = gate_input(g, 1), *all = gate_output(g, 0);
    if (start && gate_is(start->driver, "signal isignal")) /* a ROM */
        start = gate_input(start->driver, 0);
    g_autofree char *bits = start                  ? net_constant(start)
                            : source->starts_known ? g_strnfill(all->width, '0')
                                                   : g_strnfill(all->width, 'x');
    if (!word || !word->width || !bits || strlen(bits) != all->width)
        return refuse(w, g, "the width or the contents of this memory cannot be told");
    unsigned depth = all->width / word->width;
    array_declare(w->out, all, word->width, bits);
    for (const gate *port = first; port; port = next_port(w, port))
        if (!write_memory_port(w, g, port, depth))
            return false;
    return true;
}

/* It is judged when the logic has settled, and not before power-on has ended. */
static void write_assertion(writer *w, const gate *g) {
    unsigned long line = 0;
    g_autofree char *file = place_file(g->place, &line);
    g_string_append_printf(w->out, "`ifdef OSD_VHDL\n`line %lu \"%s\" 0\n", MAX(line, 1),
                           g_strdelimit(file, "\"\\", '?'));
    write_form(w->out, "  always @@(posedge osd_bench.clk) assert (@0);\n`endif\n", g);
}

static void write_connections(writer *w, const GArray *terminals, unsigned *count) {
    for (unsigned i = 0; i < terminals->len; i++) {
        const terminal *t = &g_array_index(terminals, terminal, i);
        if (t->net && t->net->width)
            g_string_append_printf(w->out, "%s\n    .\\%s (_n%u)", (*count)++ ? "," : "", t->name,
                                   t->net->id);
    }
}

static bool write_instance(writer *w, const gate *g) {
    bool defined = false;
    for (unsigned i = 0; i < w->netlist->entities->len; i++) {
        const entity *e = w->netlist->entities->pdata[i];
        defined |= e->gates->len && strcmp(e->name, g->kind) == 0;
    }
    if (!defined) {
        g_autofree char *cause = g_strdup_printf(
            "no VHDL here defines the entity %s: add its source, or a model of it", g->kind);
        return refuse(w, g, cause);
    }
    unsigned count = 0;
    g_string_append_printf(w->out, "  /*verilator tracing_on*/ \\%s ", g->kind);
    write_new_name(w, g->name);
    g_string_append_c(w->out, '(');
    write_connections(w, g->inputs, &count);
    write_connections(w, g->outputs, &count);
    g_string_append(w->out, "); /*verilator tracing_off*/\n");
    return true;
}

static bool has_edges_in_place(const gate *g) {
    unsigned clock = gate_is(g, registers)                   ? 0
                     : gate_is(g, "mem_rd_sync mem_wr_sync") ? 2
                                                             : G_MAXUINT;
    for (unsigned i = 0; i < g->inputs->len; i++)
        if ((gate_input(g, i) && gate_is(gate_input(g, i)->driver, edges)) != (i == clock))
            return false;
    return true;
}

static bool write_gate(writer *w, const gate *g) {
    const meaning source = meaning_at(w->meanings, g->place, "");
    const net *output = gate_output(g, 0);
    if (!has_edges_in_place(g))
        return refuse(w, g,
                      "GHDL's synthesis makes no register of this: write `if rising_edge(CLOCK) "
                      "then`, with one edge of one clock for each signal, and no `else`");
    if (g->is_entity)
        return write_instance(w, g);
    if (gate_is(g, "assert") && !source.is_remark)
        write_assertion(w, g);
    if (!output || !output->width || gate_is(g, edges) || gate_is(g, memory_ports) ||
        g_str_has_prefix(g->kind, "const_"))
        return true;
    if (gate_is(g, memories))
        return write_memory(w, g, &source);
    if (gate_is(g, registers)) {
        write_register(w, g);
        return true;
    }
    if (gate_is(g, "inout iinout")) /* one output is the port, and the other its reading */
        g_string_append_printf(w->out, "  assign _n%u = _n%u;\n", output->id,
                               gate_output(g, g->outputs->len - 1)->id);
    if (!write_operator(w->out, g, &source)) {
        g_autofree char *cause =
            g_strdup_printf("GHDL makes a gate of this that osdsim does not know: %s", g->kind);
        return refuse(w, g, cause);
    }
    return !gate_is(g, "signal isignal") || write_signal(w, g, &source);
}

static void declare(writer *w, const gate *g) {
    if (gate_is(g, memory_ports))
        g_hash_table_insert(w->ports, gate_input(g, 0), (void *)g);
    /* A memory's first output is the chain of its ports. */
    for (unsigned i = gate_is(g, memories) || gate_is(g, memory_ports); gate_output(g, i); i++) {
        const net *n = gate_output(g, i);
        g_autofree char *bits = g_str_has_prefix(g->kind, "const_") ? net_constant(n) : NULL;
        if (!n->width)
            continue;
        /* GHDL's width for the sum of two offsets can be too small. */
        g_string_append_printf(w->out, "  %s [%u:0] _n%u%s", bits ? "localparam" : "logic",
                               gate_is(g, "memidx addidx") ? 31 : n->width - 1, n->id,
                               bits ? " = " : "");
        if (bits)
            write_bits(w->out, bits);
        g_string_append(w->out, ";\n");
    }
}

/* Declares the ports, and adds the statements that join them to their nets to `joins`. */
static void write_ports(writer *w, const GArray *terminals, bool inputs, GString *joins) {
    for (unsigned i = 0; i < terminals->len; i++) {
        const terminal *t = &g_array_index(terminals, terminal, i);
        if (!t->net || !t->net->width)
            continue;
        g_string_append_printf(w->out, "%s\n    %s wire [%u:0] ", joins->len ? "," : "",
                               inputs ? "input" : "output", t->net->width - 1);
        write_new_name(w, t->name);
        if (inputs)
            g_string_append_printf(joins, "  assign _n%u = \\%s ;\n", t->net->id, t->name);
        else
            g_string_append_printf(joins, "  assign \\%s = _n%u;\n", t->name, t->net->id);
    }
}

/* Gives the entity's arrays, and adds each gate that they stand for to `replaced`. */
static GPtrArray *find_arrays(const entity *e, GHashTable *replaced) {
    GPtrArray *arrays = g_ptr_array_new_with_free_func(array_free);
    for (unsigned i = 0; i < e->gates->len; i++) {
        array *a = has_edges_in_place(e->gates->pdata[i]) ? array_find(e->gates->pdata[i]) : NULL;
        if (!a)
            continue;
        g_ptr_array_add(arrays, a);
        g_hash_table_add(replaced, (void *)a->store);
        g_hash_table_add(replaced, (void *)a->signal);
        for (unsigned k = 0; k < a->changes->len; k++)
            g_hash_table_add(replaced, a->changes->pdata[k]);
    }
    return arrays;
}

/* Its reads keep their nets, but no longer need a statement. */
static void write_array(writer *w, const array *a, GHashTable *replaced) {
    const net *all = gate_output(a->store, 0);
    g_autofree char *bits = net_constant(gate_input(a->store, 2));
    if (!bits && meaning_at(w->meanings, a->signal->place, "").starts_known)
        bits = g_strnfill(all->width, '0');
    array_declare(w->out, all, a->word_bits, bits);
    array_write(w->out, a);
    for (unsigned i = 0; i < a->reads->len; i++)
        g_hash_table_add(replaced, a->reads->pdata[i]);
}

static bool write_entity(writer *w, const entity *e) {
    const gate *self = e->gates->pdata[0];
    g_autoptr(GString) joins = g_string_new(NULL);
    g_hash_table_remove_all(w->names);
    g_string_append_printf(w->out, "module \\%s (", e->name);
    write_ports(w, self->outputs, true, joins);
    write_ports(w, self->inputs, false, joins);
    g_string_append(w->out, ");\n  /*verilator tracing_off*/\n");
    g_autoptr(GHashTable) replaced = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) arrays = find_arrays(e, replaced);
    for (unsigned i = 0; i < e->gates->len; i++)
        if (!g_hash_table_contains(replaced, e->gates->pdata[i]))
            declare(w, e->gates->pdata[i]);
    for (unsigned i = 0; i < arrays->len; i++)
        write_array(w, arrays->pdata[i], replaced);
    g_string_append(w->out, joins->str);
    for (unsigned i = 0; i < self->inputs->len; i++) {
        const terminal *t = &g_array_index(self->inputs, terminal, i);
        const meaning source = meaning_at(w->meanings, self->place, t->name);
        start_signal(w, t->net, &source);
    }
    for (unsigned i = 1; i < e->gates->len; i++)
        if (!g_hash_table_contains(replaced, e->gates->pdata[i]) &&
            !write_gate(w, e->gates->pdata[i]))
            return false;
    g_string_append(w->out, "  /*verilator tracing_on*/\nendmodule\n");
    return true;
}

char *translate_netlist(const netlist *n, GHashTable *meanings, const char *log, problem *why) {
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) resets = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
    writer w = {n, meanings, log, why, g_string_new(preamble), names, resets, ports};
    bool good = true;
    for (unsigned i = 0; good && i < n->entities->len; i++) {
        const entity *e = n->entities->pdata[i];
        good = !e->gates->len || write_entity(&w, e);
    }
    return g_string_free(w.out, !good);
}
