#include "design/compile/netlist.h"

#include <stdlib.h>
#include <string.h>

static void free_gate(void *item) {
    gate *g = item;
    g_array_unref(g->parameters);
    g_array_unref(g->inputs);
    g_array_unref(g->outputs);
    g_free(g);
}

static void free_net(void *item) {
    g_slist_free(((net *)item)->readers);
    g_free(item);
}

static void free_entity(void *item) {
    g_ptr_array_unref(((entity *)item)->gates);
    g_free(item);
}

/* GHDL writes \NAME for the user's names, $NAME for its own and %N for a number, joined by dots. */
static const char *plain_name(netlist *n, const char *from, const char *to) {
    g_autoptr(GString) name = g_string_new(NULL);
    for (; from < to; from++)
        if (!strchr("\\$%", *from))
            g_string_append_c(name, g_ascii_isalnum(*from) ? g_ascii_tolower(*from) : '_');
    return g_string_chunk_insert_const(n->texts, name->str);
}

/* From GATE.PORT{... or GATE.PORT.FIELD{... */
static const char *port_name(netlist *n, const gate *g, const char *text) {
    text += strspn(text, " ");
    const char *end = text + strcspn(text, "{");
    return plain_name(n, MIN(text + g->written_length + 1, end), end);
}

/* From ...{nIDwWIDTH} */
static net *find_net(netlist *n, const char *text) {
    const char *mark = strstr(text, "{n");
    if (!mark)
        return NULL;
    char *end = NULL;
    net read = {.id = (unsigned)strtoul(mark + 2, &end, 10)};
    read.width = *end ? (unsigned)strtoul(end + 1, NULL, 10) : 0;
    net *found = g_hash_table_lookup(n->nets, &read.id);
    if (!found) {
        found = g_memdup2(&read, sizeof read);
        g_hash_table_insert(n->nets, &found->id, found);
    }
    return found;
}

/* From NAME{iN}: KIND */
static gate *new_gate(netlist *n, const char *text, const char *place) {
    const char *kind = strstr(text, "}: ");
    kind = kind ? kind + strlen("}: ") : text;
    gate g = {.name = plain_name(n, text, text + strcspn(text, "{")),
              .written_length = strcspn(text, "{"),
              .kind = plain_name(n, kind, kind + strlen(kind)),
              .is_entity = *kind != '$',
              .place = g_string_chunk_insert_const(n->texts, place),
              .parameters = g_array_new(false, false, sizeof(guint32)),
              .inputs = g_array_new(false, false, sizeof(terminal)),
              .outputs = g_array_new(false, false, sizeof(terminal))};
    return g_memdup2(&g, sizeof g);
}

static bool skip_word(char **line, const char *word) {
    bool found = g_str_has_prefix(*line, word);
    *line += found ? strlen(word) : 0;
    return found;
}

static void read_detail(netlist *n, gate *g, char *line) {
    if (skip_word(&line, "parameters ")) {
        for (const char *word = NULL; (word = strsep(&line, " "));) {
            guint32 value =
                (guint32)strtoul(strchr(word, '=') ? strchr(word, '=') + 1 : word, 0, 10);
            g_array_append_val(g->parameters, value);
        }
    } else if (skip_word(&line, "input ")) {
        terminal t = {port_name(n, g, line), find_net(n, line)};
        g_array_append_val(g->inputs, t);
        if (t.net)
            t.net->readers = g_slist_prepend(t.net->readers, g);
    } else if (skip_word(&line, "outputs ")) {
        for (const char *word = NULL; (word = strsep(&line, "}"));) {
            terminal t = {port_name(n, g, word), find_net(n, word)};
            if (!t.net)
                break;
            t.net->driver = g;
            g_array_append_val(g->outputs, t);
        }
    }
}

netlist *netlist_read(char *dump) {
    netlist *n = g_new(netlist, 1);
    *n = (netlist){g_ptr_array_new_with_free_func(free_entity),
                   g_hash_table_new_full(g_int_hash, g_int_equal, NULL, free_net),
                   g_string_chunk_new(4096)};
    entity *e = NULL;
    gate *g = NULL;
    const char *place = "";
    for (char *line = NULL; (line = strsep(&dump, "\n"));) {
        line += strspn(line, " ");
        if (skip_word(&line, "module ")) {
            const char *name = strstr(line, "} \\"); /* GHDL's own gates are modules too */
            g = NULL;
            e = name ? g_new(entity, 1) : NULL;
            if (e) {
                *e = (entity){plain_name(n, name + 2, name + strlen(name)),
                              g_ptr_array_new_with_free_func(free_gate)};
                g_ptr_array_add(n->entities, e);
            }
        } else if (skip_word(&line, "# ")) {
            place = line;
        } else if (e && skip_word(&line, "instance ") && !g_str_has_prefix(line, "$top{")) {
            g_ptr_array_add(e->gates, g = new_gate(n, line, place));
            place = "";
        } else if (g) {
            read_detail(n, g, line);
        }
    }
    return n;
}

void netlist_free(netlist *n) {
    g_ptr_array_unref(n->entities);
    g_hash_table_unref(n->nets);
    g_string_chunk_free(n->texts);
    g_free(n);
}

net *gate_input(const gate *g, unsigned index) {
    return index < g->inputs->len ? g_array_index(g->inputs, terminal, index).net : NULL;
}

net *gate_output(const gate *g, unsigned index) {
    return index < g->outputs->len ? g_array_index(g->outputs, terminal, index).net : NULL;
}

guint32 gate_parameter(const gate *g, unsigned index) {
    return index < g->parameters->len ? g_array_index(g->parameters, guint32, index) : 0;
}

bool gate_is(const gate *g, const char *kinds) {
    if (!g || g->is_entity || !*g->kind)
        return false;
    for (const char *at = kinds; (at = strstr(at, g->kind)); at++)
        if ((at == kinds || at[-1] == ' ') && strchr(" ", at[strlen(g->kind)]))
            return true;
    return false;
}

/* Words of 32 bits, the lowest first. With four states, a word of the unknown bits follows each. */
static char *literal_bits(const gate *g, unsigned width) {
    char *bits = g_strnfill(width, 'x');
    if (gate_is(g, "const_x const_z"))
        return bits;
    unsigned stride = gate_is(g, "const_ul32 const_log") ? 2 : 1;
    bool is_signed = gate_is(g, "const_sb32");
    for (unsigned i = 0; i < width; i++) {
        unsigned bit = is_signed ? MIN(i, 31) : i, word = bit / 32 * stride;
        if (stride == 1 || !(gate_parameter(g, word + 1) >> bit % 32 & 1))
            bits[width - 1 - i] = gate_parameter(g, word) >> bit % 32 & 1 ? '1' : '0';
    }
    return bits;
}

/* NOLINTNEXTLINE(misc-no-recursion): only a signal closes a loop */
char *net_constant(const net *n) {
    if (!n || !n->driver)
        return NULL;
    const gate *g = n->driver;
    if (gate_is(g, "const_ub32 const_sb32 const_ul32 const_bit const_log const_x const_z const_0"))
        return literal_bits(g, n->width);
    g_autofree char *whole = gate_is(g, "extract") ? net_constant(gate_input(g, 0)) : NULL;
    if (!whole || strlen(whole) < (size_t)gate_parameter(g, 0) + n->width)
        return NULL;
    return g_strndup(whole + strlen(whole) - gate_parameter(g, 0) - n->width, n->width);
}
