#include "design/compile/meanings.h"

#include <string.h>

/* A node of GHDL's tree gives an attribute by its name, and the id of a child by its tag. */
typedef GHashTable node;

typedef struct {
    GHashTable *nodes; /* by id */
    GPtrArray *open;   /* the elements around the parser's position; NULL for one without an id */
    GStringChunk *texts;
} tree;

static void on_start(GMarkupParseContext *context, const char *tag, const char **names,
                     const char **values, void *data, GError **error) {
    (void)context, (void)error;
    tree *t = data;
    node *parent = t->open->len ? t->open->pdata[t->open->len - 1] : NULL, *own = NULL;
    for (size_t i = 0; names[i]; i++) {
        char *value = g_string_chunk_insert_const(t->texts, values[i]);
        bool is_id = strcmp(names[i], "id") == 0; /* it stands first */
        if (parent && (is_id || strcmp(names[i], "ref") == 0))
            g_hash_table_insert(parent, g_string_chunk_insert_const(t->texts, tag), value);
        if (is_id && !own)
            g_hash_table_insert(t->nodes, value, own = g_hash_table_new(g_str_hash, g_str_equal));
        else if (own)
            g_hash_table_insert(own, g_string_chunk_insert_const(t->texts, names[i]), value);
    }
    g_ptr_array_add(t->open, own);
}

static void on_end(GMarkupParseContext *context, const char *tag, void *data, GError **error) {
    (void)context, (void)tag, (void)error;
    GPtrArray *open = ((tree *)data)->open;
    g_ptr_array_remove_index(open, open->len - 1);
}

static const char *text_of(node *n, const char *name) {
    const char *text = n ? g_hash_table_lookup(n, name) : NULL;
    return text ? text : "";
}

static bool has(node *n, const char *name, const char *value) {
    return strcmp(text_of(n, name), value) == 0;
}

static node *child(const tree *t, node *n, const char *tag) {
    return g_hash_table_lookup(t->nodes, text_of(n, tag));
}

/* False if the bound is not a plain number, as when it hangs on a generic. */
static bool read_bound(const tree *t, node *range, const char *side, gint64 *value) {
    node *bound = child(t, range, side);
    bool is_enumeration = has(bound, "kind", "enumeration_literal");
    *value = g_ascii_strtoll(text_of(bound, is_enumeration ? "enum_pos" : "value"), NULL, 10);
    return is_enumeration || has(bound, "kind", "integer_literal");
}

static bool is_natural(const tree *t, node *operand) {
    node *range = child(t, child(t, operand, "type"), "range_constraint");
    const char *low = has(range, "direction", "to") ? "left_limit" : "right_limit";
    gint64 value = 0;
    return read_bound(t, range, low, &value) && value >= 0;
}

/* A signal starts at the left of its type. In an array or a record, 0 is taken for that. */
static bool read_start(const tree *t, node *type, gint64 *start) {
    node *element = type, *base = NULL;
    while (child(t, element, "element_subtype"))
        element = child(t, element, "element_subtype");
    for (base = element; child(t, base, "parent_type");)
        base = child(t, base, "parent_type");
    if (has(child(t, base, "type_declarator"), "identifier", "std_ulogic"))
        return false;
    node *range = child(t, type, "range_constraint");
    return !range || read_bound(t, range, "left_limit", start);
}

static meaning read_meaning(const tree *t, node *n) {
    static const char prefix[] = "IIR_PREDEFINED_IEEE_";
    const char *function = text_of(child(t, n, "implementation"), "implicit_definition");
    node *severity = child(t, n, "severity_expression");
    meaning m = {.is_signal = has(n, "kind", "signal_declaration") ||
                              has(n, "kind", "interface_signal_declaration"),
                 .is_remark =
                     has(severity, "identifier", "note") || has(severity, "identifier", "warning")};
    if (g_str_has_prefix(function, prefix))
        g_strlcpy(m.function, function + strlen(prefix), sizeof m.function);
    m.natural_operand = is_natural(t, child(t, n, "left")) || is_natural(t, child(t, n, "right"));
    m.starts_known = m.is_signal && read_start(t, child(t, n, "type"), &m.start);
    return m;
}

/* The tree may be of a copy of the file, and spells what is not ASCII in another way. */
static char *key_of(const char *place, const char *port) {
    GString *key = g_string_new(port);
    for (const char *c = strrchr(place, '/') ? strrchr(place, '/') : place; *c; c++)
        if (g_ascii_isgraph(*c))
            g_string_append_c(key, *c);
    return g_string_free(key, false);
}

static void add_meaning(const tree *t, node *n, GHashTable *meanings) {
    meaning m = read_meaning(t, n);
    if (!*m.function && !m.is_signal && !m.is_remark)
        return;
    bool is_port = has(n, "kind", "interface_signal_declaration");
    node *at = is_port ? child(t, n, "parent") : n;
    g_autofree char *place =
        g_strdup_printf("/%s:%s:%s", text_of(at, "file"), text_of(at, "line"), text_of(at, "col"));
    g_hash_table_insert(meanings, key_of(place, is_port ? text_of(n, "identifier") : ""),
                        g_memdup2(&m, sizeof m));
}

GHashTable *meanings_read(const char *xml) {
    static const GMarkupParser parser = {.start_element = on_start, .end_element = on_end};
    tree t = {
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_hash_table_unref),
        g_ptr_array_new(), g_string_chunk_new(4096)};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &t, NULL);
    GHashTable *meanings = NULL;
    if (g_markup_parse_context_parse(context, xml, -1, NULL) &&
        g_markup_parse_context_end_parse(context, NULL)) {
        meanings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        GHashTableIter each;
        g_hash_table_iter_init(&each, t.nodes);
        for (void *n = NULL; g_hash_table_iter_next(&each, NULL, &n);)
            add_meaning(&t, n, meanings);
    }
    g_hash_table_unref(t.nodes);
    g_ptr_array_unref(t.open);
    g_string_chunk_free(t.texts);
    return meanings;
}

meaning meaning_at(GHashTable *meanings, const char *place, const char *port) {
    g_autofree char *key = key_of(place, port);
    const meaning *found = g_hash_table_lookup(meanings, key);
    return found ? *found : (meaning){0};
}
