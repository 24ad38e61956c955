#include "design/compile/statics.h"

#include "design/compile/text.h"

#include <stdlib.h>
#include <string.h>

/* Verilator's tree has such a variable as a <var>, and then an <assign> at the place of its value
 * whose last child, a <varref>, has that place too. No assignment that is written out has that. */
typedef struct {
    GArray *found;
    GHashTable *files; /* by Verilator's letter for them */
    GPtrArray *blocks; /* the names of those that are open inside an always */
    unsigned always_line;
    char *variable, *variable_place,
        *value_place; /* of the last <var>, and the <assign> after it */
    bool is_clocked, varies;
} search;

static const char *attribute(const char **names, const char **values, const char *name) {
    for (size_t i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return values[i];
    return "";
}

/* A place is FILE,LINE,COLUMN,... */
static unsigned line_of(const char *place) {
    return strchr(place, ',') ? (unsigned)strtoul(strchr(place, ',') + 1, NULL, 10) : 0;
}

static void keep(char **kept, const char *text) {
    g_free(*kept);
    *kept = g_strdup(text);
}

static void add_variable(search *s) {
    g_autofree char *letter = g_strndup(s->variable_place, strcspn(s->variable_place, ","));
    const char *file = g_hash_table_lookup(s->files, letter);
    unsigned line = line_of(s->variable_place);
    for (unsigned i = 0; i < s->found->len; i++) { /* a generate loop repeats it */
        const block_variable *v = &g_array_index(s->found, block_variable, i);
        if (v->line == line && g_strcmp0(v->file, file) == 0 && strcmp(v->name, s->variable) == 0)
            return;
    }
    GString *scope = g_string_new(NULL);
    for (unsigned i = 0; i < s->blocks->len; i++)
        if (*(char *)s->blocks->pdata[i])
            g_string_append_printf(scope, "%s.", (char *)s->blocks->pdata[i]);
    block_variable v = {g_strdup(file ? file : ""), g_strdup(s->variable),
                        g_string_free(scope, false), line, s->always_line};
    g_array_prepend_val(s->found, v);
}

static void on_start(GMarkupParseContext *context, const char *tag, const char **names,
                     const char **values, void *data, GError **error) {
    (void)context, (void)error;
    search *s = data;
    const char *place = attribute(names, values, "loc"), *name = attribute(names, values, "name");
    if (strcmp(tag, "file") == 0) {
        g_hash_table_insert(s->files, g_strdup(attribute(names, values, "id")),
                            g_strdup(attribute(names, values, "filename")));
    } else if (strcmp(tag, "always") == 0) {
        s->always_line = line_of(place);
        s->is_clocked = false;
    } else if (strcmp(tag, "senitem") == 0) {
        const char *edge = attribute(names, values, "edgeType");
        s->is_clocked |= strcmp(edge, "POS") == 0 || strcmp(edge, "NEG") == 0;
    } else if (strcmp(tag, "begin") == 0 && s->always_line) {
        g_ptr_array_add(s->blocks, g_strdup(name));
    } else if (strcmp(tag, "var") == 0 && s->always_line && s->is_clocked) {
        keep(&s->variable, name);
        keep(&s->variable_place, place);
    } else if (strcmp(tag, "assign") == 0 && s->variable) {
        keep(&s->value_place, place);
        s->varies = false;
    } else if (strcmp(tag, "varref") == 0 && s->variable && s->value_place) {
        if (!s->varies && strcmp(name, s->variable) == 0 && strcmp(place, s->value_place) == 0)
            add_variable(s);
        s->varies = true;
    }
}

static void on_end(GMarkupParseContext *context, const char *tag, void *data, GError **error) {
    (void)context, (void)error;
    search *s = data;
    if (strcmp(tag, "always") == 0)
        s->always_line = 0;
    else if (strcmp(tag, "begin") == 0 && s->always_line)
        g_ptr_array_remove_index(s->blocks, s->blocks->len - 1);
    if (strcmp(tag, "assign") == 0 || strcmp(tag, "always") == 0) {
        keep(&s->variable, NULL);
        keep(&s->value_place, NULL);
    }
}

static void clear_variable(void *item) {
    block_variable *v = item;
    g_free(v->file);
    g_free(v->name);
    g_free(v->scope);
}

GArray *statics_find(const char *xml) {
    static const GMarkupParser parser = {.start_element = on_start, .end_element = on_end};
    search s = {.found = g_array_new(false, false, sizeof(block_variable)),
                .files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                .blocks = g_ptr_array_new_with_free_func(g_free)};
    g_array_set_clear_func(s.found, clear_variable);
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &s, NULL);
    if (!g_markup_parse_context_parse(context, xml, -1, NULL))
        g_clear_pointer(&s.found, g_array_unref);
    g_hash_table_unref(s.files);
    g_ptr_array_unref(s.blocks);
    g_free(s.variable);
    g_free(s.variable_place);
    g_free(s.value_place);
    return s.found;
}

static int line_start(const char *text, unsigned line) {
    const char *at = text;
    for (; line && strchr(at, '\n'); line--)
        at = strchr(at, '\n') + 1;
    return (int)(at - text);
}

/* Gives where group 1 of the first match from `start` lies. The match must begin on that line. */
static bool find(const char *code, int start, const char *pattern, int *from, int *to) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match_full(regex, code, -1, start, 0, &match, NULL) &&
           g_match_info_fetch_pos(match, 0, from, NULL) &&
           *from <= start + (int)strcspn(code + start, "\n") &&
           g_match_info_fetch_pos(match, 1, from, to);
}

static_fate statics_move(GString *source, const block_variable *v) {
    g_autofree char *code = without_comments(source->str, false);
    g_autofree char *name = g_regex_escape_string(v->name, -1);
    /* The value runs to a comma or a semicolon outside brackets. */
    g_autofree char *declaration = g_strdup_printf(
        "\\b%s\\s*(?:\\[[^]]*\\]\\s*)*(=(?:[^,;({]|([({](?:[^(){}]|(?2))*[)}]))*)[,;]", name);
    int always = 0, from = 0, to = 0;
    if (!find(code, line_start(code, v->always_line), "\\b(always\\w*)", &always, &to) ||
        !find(code, MAX(always, line_start(code, v->line)), declaration, &from, &to))
        return STATIC_NOT_FOUND;
    g_autofree char *before = g_strndup(code + always, (gsize)(from - always));
    /* Not an assignment that follows the macro which declares it. */
    g_autofree char *after_type =
        g_strdup_printf("(?:[],]|(?<![`\\w])\\w+\\s)\\s*%s\\s*(?:\\[[^]]*\\]\\s*)*$", name);
    if (!g_regex_match_simple(after_type, before, G_REGEX_RAW, 0))
        return STATIC_NOT_FOUND;
    if (g_regex_match_simple("\\b(automatic|const)\\b[^;]*$|\\bfor\\s*\\([^;]*$", before,
                             G_REGEX_RAW, 0))
        return STATIC_IS_AUTOMATIC;
    g_autoptr(GString) moved = g_string_new(NULL);
    g_string_printf(moved, "initial %s%s ", v->scope, v->name);
    for (int i = from; i < to; i++) {
        bool in_text = code[i] == '"';
        g_string_append_c(moved, in_text ? source->str[i] : code[i] == '\n' ? ' ' : code[i]);
        source->str[i] = code[i] == '\n' ? '\n' : ' ';
    }
    g_string_insert(source, always, g_string_append(moved, "; ")->str);
    return STATIC_MOVED;
}
