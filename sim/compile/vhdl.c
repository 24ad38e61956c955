#include "compile/vhdl.h"

#include "compile/meanings.h"
#include "compile/text.h"
#include "compile/translate.h"

enum {
    WIDEST_PLAIN_REGISTER = 16384 /* bits; each clock copies a register, but not a memory */
};

typedef struct {
    char *verilog, *log;
    bool is_slow;
} translation;

/* Synthesis skips what stands between translate_off and translate_on, such as a maker's library.
 * GHDL's other commands do not, so they get a copy in which that is blank. */
static bool add_synthesised_part(build *b, const char *path) {
    g_autofree char *text = read_text_file(path, b->why);
    if (!text)
        return false;
    g_autoptr(GRegex) skipped =
        g_regex_new("--[ \\t]*(pragma|synthesis|synopsys)[ \\t]+(translate[_ ]|synthesis_)off.*?"
                    "--[ \\t]*(pragma|synthesis|synopsys)[ \\t]+(translate[_ ]|synthesis_)on\\V*",
                    G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    bool differs = g_regex_match(skipped, text, 0, &match);
    for (int from = 0, to = 0; g_match_info_matches(match); g_match_info_next(match, NULL))
        for (g_match_info_fetch_pos(match, 0, &from, &to); from < to; from++)
            text[from] = g_ascii_isspace(text[from]) ? text[from] : ' ';
    g_autofree char *name = g_strdup_printf("%zu%s", b->vhdl.count, strrchr(path, '/'));
    path = differs ? build_write(b, name, text) : path;
    return path && list_add(&b->vhdl, "%s", path);
}

/* Only the files that the netlist comes from: a test bench beside them need not compile. */
static GHashTable *ask_meanings(build *b, const netlist *n, const list *files) {
    tool import = build_ghdl(b, "-i", "");
    list_append(&import.command, &b->vhdl);
    if (!tool_run(&import, b->subject, b->why))
        return NULL;
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned i = 0; i < n->entities->len; i++) {
        const GPtrArray *gates = ((entity *)n->entities->pdata[i])->gates;
        for (unsigned k = 0; k < gates->len; k++)
            g_hash_table_add(used, place_file(((gate *)gates->pdata[k])->place, NULL));
    }
    tool t = build_ghdl(b, "--file-to-xml", "");
    for (size_t i = 0; i < files->count; i++)
        if (g_hash_table_contains(used, files->items[i]))
            list_add(&t.command, "%s", b->vhdl.items[i]);
    g_autofree char *xml = build_ask(b, t);
    GHashTable *meanings = xml ? meanings_read(xml) : NULL;
    if (xml && !meanings)
        fail_at(b->why, b->subject, 0,
                "GHDL's synthesis takes it, but `ghdl --file-to-xml` does not");
    return meanings;
}

static bool has_wide_register(const netlist *n) {
    GHashTableIter each;
    g_hash_table_iter_init(&each, n->nets);
    for (void *item = NULL; g_hash_table_iter_next(&each, NULL, &item);) {
        const net *found = item;
        if (found->width > WIDEST_PLAIN_REGISTER && gate_is(found->driver, "dff idff"))
            return true;
    }
    return false;
}

/* GHDL warns, and takes the last. */
static bool has_no_twins(build *b, const char *log) {
    g_auto(GStrv) found =
        match_groups("^(.*):(\\d+):\\d+:warning: (.*) was also defined in file \"(.*)\"", log);
    return !found || fail_at(b->why, found[1], strtoul(found[2], NULL, 10),
                             "%s is also defined in %s: remove one of them", found[3], found[4]);
}

/* -de leaves out the step that gets rotations and tables of two dimensions wrong. */
static translation attempt(build *b, const list *files, const char *flags) {
    tool t = build_ghdl(b, "--synth --out=dump --latches -de", flags);
    list_append(&t.command, files);
    list_add(&t.command, "-e");
    list_add(&t.command, "%s", b->module);
    g_autofree char *dump = build_ask(b, t);
    problem unread;
    translation made = {.log = read_text_file(t.log, &unread)};
    if (!made.log || !has_no_twins(b, made.log) || !dump)
        return made;
    netlist *n = netlist_read(dump);
    g_autoptr(GHashTable) meanings = NULL;
    if (!n->entities->len || !((entity *)n->entities->pdata[0])->gates->len)
        fail_at(b->why, b->subject, 0, "GHDL's netlist is not in the form of its version 2.0");
    else
        meanings = ask_meanings(b, n, files);
    made.verilog = meanings ? translate_netlist(n, meanings, made.log, b->why) : NULL;
    made.is_slow = has_wide_register(n);
    netlist_free(n);
    return made;
}

static void advise(build *b, const char *log) {
    g_auto(GStrv) bare =
        match_groups("^(.*):(\\d+):\\d+: component name expected, found entity \"(.*)\"", log);
    if (bare)
        fail_at(b->why, bare[1], strtoul(bare[2], NULL, 10),
                "standard VHDL needs the word `entity` in this instance: write `entity work.%s`",
                bare[3]);
    else if (strstr(log, "GHDL Bug occurred"))
        fail_at(b->why, b->subject, 0, "GHDL's synthesis crashes on it:\n%.1000s", log);
}

/* GHDL's step that finds memories has faults, so it is for those that need it: one with two write
 * clocks, or a large one. The cause of a failure is the first attempt's. */
static char *synthesise(build *b, const list *files, const char *flags) {
    g_autofree char *plain_flags = g_strconcat("-dm ", flags, NULL);
    translation plain = attempt(b, files, plain_flags), memories = {0};
    if (!plain.verilog && plain.log)
        advise(b, plain.log);
    problem first = *b->why;
    if (!plain.verilog || plain.is_slow)
        memories = attempt(b, files, flags);
    *b->why = first;
    free(plain.log);
    free(memories.log);
    if (memories.verilog)
        g_free(plain.verilog);
    return memories.verilog ? memories.verilog : plain.verilog;
}

/* Older sources use the newer standard's keywords as names. */
static bool choose_standard(build *b) {
    static const char *const standards[] = {"--std=08", "--std=93c"};
    problem causes[COUNT_OF(standards)];
    for (size_t i = 0; i < COUNT_OF(standards); i++) {
        b->standard = standards[i];
        tool t = build_ghdl(b, "-i", "");
        list_append(&t.command, &b->vhdl);
        if (tool_run(&t, b->subject, &causes[i]))
            return true;
    }
    *b->why = causes[0];
    return false;
}

bool vhdl_translate(build *b) {
    list files = {0};
    bool good = true;
    for (size_t i = 0; good && i < b->sources.vhdl.count; i++) {
        g_autofree char *whole = realpath(b->sources.vhdl.items[i], NULL);
        good = add_synthesised_part(
            b, list_add(&files, "%s", whole ? whole : b->sources.vhdl.items[i]));
    }
    good = good && choose_standard(b);
    g_autofree char *verilog = good ? synthesise(b, &files, "") : NULL;
    if (good && !verilog) {
        problem first = *b->why;
        verilog = synthesise(b, &files, "--no-formal");
        *b->why = first;
        if (verilog)
            fprintf(stderr, "%s: warning: GHDL cannot synthesise its assertions, so they are off\n",
                    b->subject);
    }
    list_free(&files);
    const char *path = verilog ? build_write(b, "from_vhdl.v", verilog) : NULL;
    return path && list_add(&b->verilog, "%s", path);
}
