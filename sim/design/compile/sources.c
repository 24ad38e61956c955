#include "design/compile/sources.h"

#include "base/claims.h"
#include "design/compile/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *top_name(unsigned top) {
    return top == TOP_CORE ? "osd_core" : osd_type_name((osd_type)top);
}

static bool ends_in(const char *path, const char *one, const char *other) {
    const char *dot = strrchr(path, '.');
    return dot && (strcasecmp(dot, one) == 0 || strcasecmp(dot, other) == 0);
}

static bool is_vhdl(const char *path) {
    return ends_in(path, ".vhd", ".vhdl");
}

static bool is_hdl(const char *path) {
    return ends_in(path, ".v", ".sv") || is_vhdl(path);
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_source(const char *path) {
    return is_hdl(path) || is_folder(path);
}

static bool is_header(const char *path) {
    return ends_in(path, ".vh", ".svh");
}

static void free_verilog_file(void *item) {
    verilog_file *file = item;
    g_free(file->path);
    g_strfreev(file->gives);
    g_strfreev(file->uses);
    g_strfreev(file->includes);
    g_free(file);
}

static bool holds(const char *code, const char *pattern) {
    g_auto(GStrv) found = match_groups(pattern, code);
    return found != NULL;
}

/* Gives the path's copy. */
static const char *add_verilog(sources *s, const char *path, const char *text, const char *code) {
    verilog_file file = {
        .path = g_strdup(path),
        .is_header = is_header(path),
        .has_module = holds(code, "\\bend(module|interface|primitive)\\b"),
        .has_package = holds(code, "\\bendpackage\\b"),
        .has_only_macros = !holds(code, "(?<!\\\\\\n)(?<!\\\\\\r\\n)^[ \\t]*[^`\\s]"),
        .gives =
            match_all("(?:\\bpackage\\s+(?:(?:automatic|static)\\s+)?|`define\\s+)(\\w+)", code),
        .uses = match_all("(?|\\b(\\w++)\\s*::|`(\\w+))", code),
        .includes =
            match_all("(?://.*|(?s:/\\*.*?\\*/))(*SKIP)(*FAIL)|`include\\s*\"(.*?)\"", text)};
    g_ptr_array_add(s->verilog, g_memdup2(&file, sizeof file));
    return file.path;
}

static bool add_file(sources *s, const char *path, problem *why) {
    if (s->verilog->len + s->vhdl->len == MAX_SOURCE_FILES)
        return fail_at(why, path, 0, "a design is limited to %d files", MAX_SOURCE_FILES);
    g_autofree char *text = claim_input(path, why) ? read_text_file(path, why) : NULL;
    if (!text)
        return false;
    bool vhdl = is_vhdl(path);
    g_autofree char *code = without_comments(text, vhdl);
    path = vhdl ? list_add(s->vhdl, "%s", path) : add_verilog(s, path, text, code);
    g_auto(GStrv) names = match_all(vhdl ? "(?i)\\bentity\\s+(\\w+)\\s+is\\b"
                                         : "\\bmodule\\s+(?:automatic\\s+)?(\\w+)",
                                    is_header(path) ? "" : code);
    for (char **name = names; *name; name++)
        for (unsigned top = 0; top < TOPS; top++) {
            if (strcasecmp(*name, top_name(top)) != 0)
                continue;
            if (s->tops[top].path && s->tops[top].vhdl != vhdl)
                return fail_at(why, path, 0, "%s is also defined in %s: remove one of them", *name,
                               s->tops[top].path);
            g_strlcpy(s->tops[top].name, vhdl ? top_name(top) : *name, sizeof s->tops[top].name);
            s->tops[top].vhdl = vhdl;
            s->tops[top].path = path;
        }
    return true;
}

/* Folders named boards and formal hold vendor primitives and properties, as ours do. */
static int is_wanted(const struct dirent *entry) {
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "boards") != 0 &&
           strcmp(entry->d_name, "formal") != 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): MAX_FOLDER_DEPTH ends it */
static bool add_folder(sources *s, const char *folder, unsigned depth, problem *why) {
    if (depth > MAX_FOLDER_DEPTH || s->folders->len == MAX_SOURCE_FILES)
        return fail_at(why, folder, 0, "a design is limited to %d folders, %d deep",
                       MAX_SOURCE_FILES, MAX_FOLDER_DEPTH);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_wanted, alphasort);
    bool good = count >= 0 || fail_at(why, folder, 0, "cannot read: %s", strerror(errno));
    list_add(s->folders, "%s", folder);
    g_autoptr(GPtrArray) paths = list_new();
    for (int i = 0; i < count; i++) {
        const char *path = list_add(paths, "%s/%s", folder, entries[i]->d_name);
        struct stat own, target;
        if (good && lstat(path, &own) == 0 && S_ISDIR(own.st_mode)) /* a link could loop */
            good = add_folder(s, path, depth + 1, why);
        else if (good && (is_hdl(path) || is_header(path)) &&
                 (stat(path, &target) != 0 || S_ISREG(target.st_mode)))
            good = add_file(s, path, why);
        free(entries[i]);
    }
    free(entries);
    return good;
}

sources sources_new(void) {
    return (sources){.verilog = g_ptr_array_new_with_free_func(free_verilog_file),
                     .vhdl = list_new(),
                     .folders = list_new()};
}

bool sources_add(sources *s, const char *path, problem *why) {
    g_autoptr(GPtrArray) own = list_new();
    int length = (int)strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    /* A tool must not take it for a flag. */
    path = list_add(own, "%s%.*s", *path == '-' || *path == '+' ? "./" : "", length, path);
    const char *slash = strrchr(path, '/');
    errno = 0;
    bool good = false;
    if (is_folder(path)) {
        good = add_folder(s, path, 0, why);
    } else if (!is_hdl(path)) {
        fail_at(why, path, 0, "%s",
                errno == ENOENT ? "no such file or folder" : "not a .v, .sv, .vhd or .vhdl file");
    } else {
        list_add(s->folders, "%.*s", slash && slash > path ? (int)(slash - path) : 1,
                 slash ? path : ".");
        good = add_file(s, path, why);
    }
    return good;
}

void sources_free(sources *s) {
    g_ptr_array_unref(s->verilog);
    g_ptr_array_unref(s->vhdl);
    g_ptr_array_unref(s->folders);
}
