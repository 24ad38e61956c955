#include "design/compile/verilog.h"

#include "base/claims.h"
#include "design/compile/statics.h"
#include "design/compile/text.h"

/* Those where it may not simulate what the standard says, or what a synthesis would make. */
static const char *const shown_warnings[] = {
    "ALWCOMBORDER", "CASEWITHX",  "COMBDLY",    "IMPLICIT", "INITIALDLY", "LATCH",
    "MULTIDRIVEN",  "PINMISSING", "REDEFMACRO", "SELRANGE", "STMTDLY",    "UNDRIVEN",
    "USERERROR",    "USERFATAL",  "USERWARN",   NULL};
static const char older_keywords[] = "`begin_keywords \"1364-2005\" ";

enum {
    MOST_WARNINGS = 20
};

typedef struct {
    build *build;
    GHashTable *copies; /* the path of each, by the path of its source */
    bool has_no_xml;    /* a Verilator that new sets a block's variable once, and needs no help */
} preparation;

/* The text to change of a source. Its line 0 is for directives, and gives the rest their names. */
static GString *read_copy(preparation *p, const char *source) {
    const char *copy = g_hash_table_lookup(p->copies, source);
    g_autofree char *text = read_text_file(copy ? copy : source, p->build->why);
    if (!text || !claim_input(source, p->build->why))
        return NULL;
    GString *whole = g_string_new(NULL);
    if (!copy)
        g_string_printf(whole, "`line 1 \"%s\" 0\n", source);
    return g_string_append(whole, text);
}

/* It takes the source's place in the list, or is found before it by `include or a module's name. */
static bool write_copy(preparation *p, const char *source, const char *text) {
    build *b = p->build;
    const char *former = g_hash_table_lookup(p->copies, source);
    g_autofree char *base = g_path_get_basename(source);
    g_autofree char *name = former ? g_strdup(former + strlen(b->cache.work) + 1)
                                   : g_strdup_printf("%u/%s", g_hash_table_size(p->copies), base);
    const char *copy = build_write(b, name, text);
    if (!copy || former)
        return copy != NULL;
    g_hash_table_insert(p->copies, g_strdup(source), (void *)copy);
    for (size_t i = 0; i < b->verilog->len; i++)
        if (strcmp(list_at(b->verilog, i), source) == 0) {
            list_replace(b->verilog, i, copy);
            return true;
        }
    g_ptr_array_insert(b->flags, 0,
                       g_strdup_printf("-I%.*s", (int)(strrchr(copy, '/') - copy), copy));
    return true;
}

/* Lint comments of a newer Verilator. */
static bool allow_comments(build *b, const char *log) {
    g_auto(GStrv) names =
        match_all("Unknown verilator (?:lint message code: '|comment: "
                  "'/\\*\\s*verilator\\s*(?=[[:alnum:]]))((?<=')\\w+|[[:alnum:]]+)",
                  log);
    size_t before = b->flags->len;
    for (char **name = names; *name; name++) {
        g_autofree char *flag = g_strconcat("-Wfuture-", *name, NULL);
        if (!list_has(b->flags, flag))
            list_add(b->flags, "%s", flag);
    }
    return b->flags->len > before;
}

/* A .v file may be SystemVerilog, or have names that SystemVerilog reserves. */
static bool use_older_keywords(preparation *p, const char *source) {
    g_autoptr(GString) text = g_str_has_suffix(source, ".sv") ? NULL : read_copy(p, source);
    if (!text || g_str_has_prefix(text->str, older_keywords))
        return false;
    g_string_append(g_string_prepend(text, older_keywords), "\n`end_keywords\n");
    return write_copy(p, source, text->str);
}

/* Verilator makes assertions of these comments, which are for synthesis alone. */
static bool drop_case_hints(preparation *p, const char *source) {
    g_autoptr(GString) text = read_copy(p, source);
    g_autoptr(GRegex) hint = g_regex_new(
        "(//|/\\*)\\s*(synopsys|cadence|pragma|ambit synthesis)(?=\\V*(full|parallel)_case)",
        G_REGEX_RAW, 0, NULL);
    if (!text || !g_regex_match(hint, text->str, 0, NULL))
        return text != NULL;
    g_autofree char *without = g_regex_replace(hint, text->str, -1, 0, "\\1", 0, NULL);
    return write_copy(p, source, without);
}

/* Verilator warns, and takes the first. One file may be read twice, if it is also included. */
static bool has_no_twins(build *b, const char *log) {
    g_auto(GStrv) found = NULL;
    for (const char *at = log; (at = strstr(at, "%Warning-MODDUP")); at++) {
        g_strfreev(found);
        found = match_groups("MODDUP: (.*):(\\d+):\\d+: .*'(.*)'\\n(?:.*\\n)*? +(.*):(\\d+):\\d+: "
                             "\\.\\.\\. Location of original",
                             at);
        g_autofree char *one = found ? realpath(found[1], NULL) : NULL;
        g_autofree char *other = found ? realpath(found[4], NULL) : NULL;
        if (found && (g_strcmp0(one, other) != 0 || strcmp(found[2], found[5]) != 0))
            return fail_at(b->why, found[1], strtoul(found[2], NULL, 10),
                           "module %s is also defined in %s:%s: remove one of them", found[3],
                           found[4], found[5]);
    }
    return true;
}

/* Has Verilator read the design, and mends what stops it. Gives its tree, to be freed; or NULL. */
static char *read_tree(preparation *p) {
    build *b = p->build;
    const char *path = cache_work_file(&b->cache, "tree.xml");
    g_auto(GStrv) mended = NULL; /* the last error that older keywords were to mend */
    for (problem former = {""};;) {
        tool t = build_verilator(b, p->has_no_xml ? "--lint-only" : "--xml-only --xml-output");
        if (!p->has_no_xml)
            list_add(t.command, "%s", path);
        list_add(t.command, "--top-module");
        list_add(t.command, "%s", b->module);
        list_append(t.command, b->flags);
        list_append(t.command, b->verilog);
        bool good = tool_run(&t, b->subject, b->why);
        g_autofree char *log = read_text_file(t.log, &(problem){""});
        if (!log || !has_no_twins(b, log))
            return NULL;
        if (good)
            return p->has_no_xml ? g_strdup("") : read_text_file(path, b->why);
        if ((!p->has_no_xml && (p->has_no_xml = strstr(log, "Invalid option: --xml-only"))) ||
            allow_comments(b, log))
            continue;
        g_auto(GStrv) error = match_groups(
            "^%Error[-\\w]*: (.*?):(\\d+):\\d+: (?:syntax error|Unexpected|.* reserved word)", log);
        if (mended && error && strcmp(error[1], mended[1]) == 0 &&
            strtoul(error[2], NULL, 10) <= strtoul(mended[2], NULL, 10))
            *b->why = former; /* it got no further, so the file is SystemVerilog */
        former = *b->why;
        if (!error || !use_older_keywords(p, error[1]))
            return NULL;
        g_strfreev(mended);
        mended = g_steal_pointer(&error);
    }
}

/* Gives the number of values that it moved, or -1. With `again`, finding one is a failure. */
static int move_statics(preparation *p, bool again) {
    build *b = p->build;
    g_autofree char *xml = read_tree(p);
    g_autofree char *valid = xml ? g_utf8_make_valid(xml, -1) : NULL;
    g_autoptr(GArray) found = xml ? statics_find(valid) : NULL;
    if (xml && !found)
        fail_at(b->why, b->subject, 0, "what `verilator --xml-only` writes of it is no XML");
    int moved = found ? 0 : -1;
    for (unsigned i = 0; found && i < found->len; i++) {
        const block_variable *v = &g_array_index(found, block_variable, i);
        g_autoptr(GString) text = read_copy(p, v->file);
        static_fate fate = text ? statics_move(text, v) : STATIC_NOT_FOUND;
        if (fate == STATIC_IS_AUTOMATIC)
            continue;
        if (fate == STATIC_NOT_FOUND || again) {
            fail_at(b->why, v->file, v->line,
                    "Verilator would give %s this value on every clock, and not only at power-on: "
                    "declare it outside the always block",
                    v->name);
            return -1;
        }
        if (!write_copy(p, v->file, text->str))
            return -1;
        moved++;
    }
    return moved;
}

bool verilog_prepare(build *b) {
    g_autoptr(GHashTable) copies = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    preparation p = {.build = b, .copies = copies};
    sources_in_order(&b->sources, b->verilog);
    for (size_t i = 0; i < b->verilog->len; i++) {
        g_autofree char *source = g_strdup(list_at(b->verilog, i));
        if (!drop_case_hints(&p, source))
            return false;
    }
    int moved = move_statics(&p, false);
    return moved == 0 || (moved > 0 && move_statics(&p, true) == 0);
}

void verilog_ask_for_warnings(GPtrArray *flags) {
    for (const char *const *name = shown_warnings; *name; name++)
        list_add(flags, "-Wwarn-%s", *name);
}

void verilog_show_warnings(const char *log) {
    g_auto(GStrv) lines = g_strsplit(log, "\n", -1);
    unsigned count = 0;
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) found = **line == '%' ? match_groups("-(\\w+): (.*)", *line) : NULL;
        if (found && g_strv_contains(shown_warnings, found[1]) && ++count <= MOST_WARNINGS)
            fprintf(stderr, "warning: %s (Verilator's %s)\n", found[2], found[1]);
    }
    if (count > MOST_WARNINGS)
        fprintf(stderr, "warning: and %u more of Verilator's\n", count - MOST_WARNINGS);
}
