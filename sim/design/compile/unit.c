#include "design/compile/unit.h"

#include <dirent.h>

static const char FLAGS[] =
    "--cc -O3 --x-assign fast --x-initial unique --output-split 0 --top-module osd_bench";
static const char TRACING[] = "--trace --trace-structs --trace-underscore --no-trace-params "
                              "--trace-max-array 512 --trace-max-width 8192";

static bool verilate(const unit *u, const char *prefix, problem *why) {
    g_autofree char *log = g_strdup_printf("%s/%s.log", u->folder, prefix);
    tool t = {.command = list_new(), .log = log};
    list_add(t.command, "%s", tool_name("VERILATOR", "verilator"));
    list_split(t.command, FLAGS);
    list_split(t.command, u->traced ? TRACING : "");
    list_split(t.command, "--prefix");
    list_add(t.command, "%s", prefix);
    list_split(t.command, "--Mdir");
    list_add(t.command, "%s", u->folder);
    list_append(t.command, u->words);
    return tool_run(&t, u->subject, why);
}

/* Copies code that runs once, with BY_NAME of design/runtime.h around each random reset. Assertions
 * go off after the initial blocks, until power-on has ended: random state would fail them. */
static bool copy_slow(GString *out, const char *path, problem *why) {
    g_autofree char *text = read_text_file(path, why);
    g_autoptr(GRegex) reset = g_regex_new("^ *(vlSelf->[^ ]+ = )?VL_RAND_RESET_[IQW]\\([^()]*\\);$",
                                          G_REGEX_RAW, 0, NULL);
    char *rest = text;
    for (const char *line = NULL; (line = strsep(&rest, "\n"));) {
        g_string_append_printf(out, g_regex_match(reset, line, 0, NULL) ? "BY_NAME(%s)\n" : "%s\n",
                               line);
        if (strstr(line, "___eval_settle(") && g_str_has_suffix(line, "{"))
            g_string_append(out, "Verilated::assertOn(false);\n");
    }
    return text != NULL;
}

/* By name, so that the same design gives the same unit. */
static GPtrArray *find_parts(const char *folder, const char *prefix) {
    GPtrArray *names = list_new();
    struct dirent **entries = NULL;
    for (int count = scandir(folder, &entries, NULL, alphasort), i = 0; i < count;
         free(entries[i++]))
        if (g_str_has_prefix(entries[i]->d_name, prefix) &&
            g_str_has_suffix(entries[i]->d_name, ".cpp"))
            list_add(names, "%s", entries[i]->d_name);
    free(entries);
    return names;
}

bool unit_make(const unit *u, problem *why) {
    const char *prefix = u->traced ? "Vosd_traced" : "Vosd_bench";
    bool good = verilate(u, prefix, why);
    g_autoptr(GPtrArray) parts = find_parts(u->folder, prefix);
    g_autoptr(GString) fast = g_string_new(u->preamble), seldom = g_string_new("RUNS_SELDOM\n");
    g_string_append_printf(fast, "%s#include \"design/runtime.h\"\n",
                           u->traced ? "#define TRACED\n" : "");
    for (size_t i = 0; good && i < parts->len; i++) {
        const char *name = list_at(parts, i);
        g_autofree char *path = g_build_filename(u->folder, name, NULL);
        if (strstr(name, "__Slow") || strstr(name, "__Trace"))
            good = copy_slow(seldom, path, why);
        else
            g_string_append_printf(fast, "#include \"%s\"\n", name);
    }
    g_string_append_printf(fast, "#include \"design/verilated.cpp\"\n%s", seldom->str);
    g_autofree char *path =
        g_build_filename(u->folder, u->traced ? "traced.cpp" : "core.cpp", NULL);
    return good && write_text_file(path, fast->str, why);
}
