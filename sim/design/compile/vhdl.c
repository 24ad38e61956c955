#include "design/compile/vhdl.h"

#include "design/compile/meanings.h"
#include "design/compile/rewrites.h"
#include "design/compile/text.h"
#include "design/compile/translate.h"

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
    g_autofree char *name = g_strdup_printf("%u%s", b->vhdl->len, strrchr(path, '/'));
    path = differs ? build_write(b, name, text) : path;
    return path && list_add(b->vhdl, "%s", path);
}

/* Only the files that the netlist comes from: a test bench beside them need not compile. */
static GHashTable *ask_meanings(build *b, const netlist *n, const GPtrArray *files) {
    tool import = build_ghdl(b, "-i", "");
    list_append(import.command, b->vhdl);
    if (!tool_run(&import, b->subject, b->why))
        return NULL;
    g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (unsigned i = 0; i < n->entities->len; i++) {
        const GPtrArray *gates = ((entity *)n->entities->pdata[i])->gates;
        for (unsigned k = 0; k < gates->len; k++)
            g_hash_table_add(used, place_file(((gate *)gates->pdata[k])->place, NULL));
    }
    tool t = build_ghdl(b, "--file-to-xml", "");
    for (size_t i = 0; i < files->len; i++)
        if (g_hash_table_contains(used, list_at(files, i)))
            list_add(t.command, "%s", list_at(b->vhdl, i));
    g_autofree char *xml = build_ask(b, t);
    GHashTable *meanings = xml ? meanings_read(xml) : NULL;
    if (xml && !meanings)
        fail_at(b->why, b->subject, 0,
                "GHDL's synthesis takes it, but `ghdl --file-to-xml` does not");
    return meanings;
}

/* GHDL warns, and takes the last. */
static bool has_no_twins(build *b, const char *log) {
    g_auto(GStrv) found =
        match_groups("^(.*):(\\d+):\\d+:warning: (.*) was also defined in file \"(.*)\"", log);
    return !found || fail_at(b->why, found[1], strtoul(found[2], NULL, 10),
                             "%s is also defined in %s: remove one of them", found[3], found[4]);
}

/* GHDL seldom names a place when it crashes, as on a shared variable without a value. */
static void explain_crash(build *b, const GPtrArray *files, const char *log) {
    g_auto(GStrv) raised = match_groups("^raised (.*)", log);
    fail_at(b->why, b->subject, 0, "GHDL's synthesis crashes on it: %s", raised ? raised[1] : log);
    g_auto(GStrv) lacks = match_groups("cannot handle (\\w+) \\((.*):(\\d+):\\d+\\)", log);
    if (lacks)
        fail_at(b->why, lacks[2], strtoul(lacks[3], NULL, 10),
                "GHDL's synthesis cannot handle this, which it calls %s", lacks[1]);
    if (strstr(log, "synth-vhdl_stmts.adb:2116"))
        fail_at(b->why, b->subject, 0,
                "GHDL's synthesis crashes on an impure function: pass what it reads as parameters");
    for (size_t i = 0; strstr(log, "elab-vhdl_objtypes") && i < files->len; i++) {
        g_autofree char *text = read_text_file(list_at(files, i), &(problem){""});
        g_autofree char *code = without_comments(text ? text : "", true);
        g_auto(GStrv) found = match_groups("(?i)\\bshared\\s+variable\\s+(\\w+)[^;=]*;", code);
        if (!found)
            continue;
        unsigned long line = 1;
        for (const char *c = strstr(code, found[0]); c > code;)
            line += *--c == '\n';
        fail_at(b->why, list_at(files, i), line,
                "GHDL's synthesis crashes on a shared variable without a value: give %s one, such "
                "as := (others => (others => '0'))",
                found[1]);
        return;
    }
}

static void advise(build *b, const GPtrArray *files, const char *log) {
    g_auto(GStrv) bare =
        match_groups("^(.*):(\\d+):\\d+: component name expected, found entity \"(.*)\"", log);
    if (bare)
        fail_at(b->why, bare[1], strtoul(bare[2], NULL, 10),
                "standard VHDL needs the word `entity` in this instance: write `entity work.%s`",
                bare[3]);
    else if (strstr(log, "GHDL Bug occurred"))
        explain_crash(b, files, log);
}

/* A copy takes the place of the file that GHDL complains of: first without tabs, then rewritten. */
static bool rewrite_source(build *b, GPtrArray *files, const char *log) {
    g_autofree char *path = rewrite_place(log);
    size_t i = 0;
    while (i < files->len && g_strcmp0(list_at(files, i), path) != 0)
        i++;
    g_autofree char *text = i < files->len ? read_text_file(list_at(b->vhdl, i), b->why) : NULL;
    if (!text)
        return false;
    g_autofree char *changed =
        strchr(text, '\t') ? g_strdelimit(g_strdup(text), "\t", ' ') : rewrite(log, text);
    g_autofree char *name = g_strdup_printf("%zu%s", i, strrchr(path, '/'));
    const char *copy = changed ? build_write(b, name, changed) : NULL;
    if (copy) {
        list_replace(files, i, copy);
        list_replace(b->vhdl, i, copy);
    }
    return copy != NULL;
}

/* -de leaves out the step that gets rotations and tables of two dimensions wrong. */
static char *attempt(build *b, GPtrArray *files, const char *flags) {
    g_autofree char *dump = NULL, *log = NULL;
    do {
        tool t = build_ghdl(b, "--synth --out=dump --latches -de", flags);
        list_append(t.command, files);
        list_add(t.command, "-e");
        list_add(t.command, "%s", b->module);
        dump = build_ask(b, t);
        g_free(log);
        log = read_text_file(t.log, &(problem){""});
    } while (log && !dump && rewrite_source(b, files, log));
    if (log && !dump)
        advise(b, files, log);
    if (!log || !has_no_twins(b, log) || !dump)
        return NULL;
    netlist *n = netlist_read(dump);
    g_autoptr(GHashTable) meanings = NULL;
    if (!n->entities->len || !((entity *)n->entities->pdata[0])->gates->len)
        fail_at(b->why, b->subject, 0, "GHDL's netlist is not in the form of its version 2.0");
    else
        meanings = ask_meanings(b, n, files);
    char *verilog = meanings ? translate_netlist(n, meanings, log, b->why) : NULL;
    netlist_free(n);
    return verilog;
}

/* -dm leaves out the step that finds memories, which has faults. Only a memory that two processes
 * write needs it. */
static char *synthesise(build *b, GPtrArray *files) {
    static const char *const attempts[] = {"-dm", "", "-dm --no-formal", "--no-formal"};
    char *verilog = NULL;
    problem cause = {""};
    for (size_t i = 0; !verilog && i < COUNT_OF(attempts); i++) {
        verilog = attempt(b, files, attempts[i]);
        if (!verilog && (i == 0 || (i == 1 && strstr(b->why->text, "this memory"))))
            cause = *b->why;
        if (verilog && strstr(attempts[i], "--no-formal"))
            fprintf(stderr, "%s: warning: GHDL cannot synthesise its assertions, so they are off\n",
                    b->subject);
    }
    *b->why = cause;
    return verilog;
}

/* Older sources use the newer standard's keywords as names. */
static bool choose_standard(build *b) {
    static const char *const standards[] = {"--std=08", "--std=93c"};
    problem causes[COUNT_OF(standards)];
    for (size_t i = 0; i < COUNT_OF(standards); i++) {
        b->standard = standards[i];
        tool t = build_ghdl(b, "-i", "");
        list_append(t.command, b->vhdl);
        if (tool_run(&t, b->subject, &causes[i]))
            return true;
    }
    *b->why = causes[0];
    return false;
}

bool vhdl_translate(build *b) {
    g_autoptr(GPtrArray) files = list_new();
    bool good = true;
    for (size_t i = 0; good && i < b->sources.vhdl->len; i++) {
        g_autofree char *whole = realpath(list_at(b->sources.vhdl, i), NULL);
        good = add_synthesised_part(
            b, list_add(files, "%s", whole ? whole : list_at(b->sources.vhdl, i)));
    }
    g_autofree char *verilog = good && choose_standard(b) ? synthesise(b, files) : NULL;
    g_autoptr(GString) said = g_string_new(verilog ? verilog : b->why->text);
    for (size_t i = 0; good && i < files->len; i++) /* the user knows nothing of a copy */
        if (g_str_has_prefix(list_at(files, i), b->cache.work))
            g_string_replace(said, list_at(files, i), list_at(b->sources.vhdl, i), 0);
    if (!verilog)
        return fail(b->why, "%s", said->str);
    const char *path = build_write(b, "from_vhdl.v", said->str);
    return path && list_add(b->verilog, "%s", path);
}
