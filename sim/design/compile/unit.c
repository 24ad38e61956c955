#include "design/compile/unit.h"

#include <ctype.h>
#include <dirent.h>
#include <glib.h>
#include <inttypes.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

static void write_literal(FILE *out, const char *text) {
    fputc('"', out);
    for (const char *c = text; *c; c++)
        if (*c == '\n')
            fputs("\\n\"\n\"", out);
        else if (isprint((unsigned char)*c) && !strchr("\\\"?", *c))
            fputc(*c, out);
        else
            fprintf(out, "\\%03o", (unsigned char)*c);
    fputc('"', out);
}

/* Copies code that runs once, with BY_NAME of design/runtime.h around each random reset. Assertions
 * go off after the initial blocks, until power-on has ended: random state would fail them. */
static bool copy_slow(FILE *out, const char *path, problem *why) {
    char *text = read_text_file(path, why);
    regex_t reset;
    regcomp(&reset, "^ *(vlSelf->[^ ]+ = )?VL_RAND_RESET_[IQW]\\([^()]*\\);$",
            REG_EXTENDED | REG_NOSUB);
    char *rest = text;
    for (const char *line = NULL; (line = strsep(&rest, "\n"));) {
        fprintf(out, regexec(&reset, line, 0, NULL, 0) == 0 ? "BY_NAME(%s)\n" : "%s\n", line);
        if (strstr(line, "___eval_settle(") && g_str_has_suffix(line, "{"))
            fputs("Verilated::assertOn(false);\n", out);
    }
    regfree(&reset);
    bool good = text != NULL;
    free(text);
    return good;
}

static bool write_parts(FILE *out, const unit *u, const char *folder, bool slow, problem *why) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    list paths = {0};
    bool good = true;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name, *dot = strchr(name, '.');
        if (strncmp(name, u->prefix, strlen(u->prefix)) == 0 && dot && strcmp(dot, ".cpp") == 0 &&
            slow == (strstr(name, "__Slow") || strstr(name, "__Trace"))) {
            if (slow)
                good = good && copy_slow(out, list_add(&paths, "%s/%s", folder, name), why);
            else
                fprintf(out, "#include \"%s\"\n", name);
        }
        free(entries[i]);
    }
    free(entries);
    list_free(&paths);
    return good;
}

static bool write_facts(FILE *out, const unit *u, problem *why) {
    if (!u->traced) {
        fprintf(out, "#define ABOUT %u, %d, 0x%" PRIx64 "U, folders\n", u->chips, u->fixed,
                u->digest);
        fputs("static const char *const folders[] = {", out);
        for (size_t i = 0; i < u->folders->count; i++) {
            write_literal(out, u->folders->items[i]);
            fputs(",\n", out);
        }
        fputs("nullptr};\n", out);
        return true;
    }
    fputs("#define TRACED\nstatic const char source[] = \"\"\n", out);
    for (size_t i = 0; i < u->files->count; i++) {
        char *text = read_text_file(u->files->items[i], why);
        if (!text)
            return false;
        write_literal(out, text);
        fputs("\"\\n\"\n", out);
        free(text);
    }
    fprintf(out, "\"module osd_bench; %s core (); endmodule\";\n", u->module);
    return true;
}

bool unit_write(const unit *u, const char *folder, problem *why) {
    list own = {0};
    const char *path = list_add(&own, "%s/%s.unit.cpp", folder, u->prefix);
    FILE *out = fopen(path, "w");
    bool good = true;
    if (out) {
        fprintf(out, "%s#include \"design/runtime.h\"\n",
                u->pins_only ? "#define PINS_ONLY\n" : "");
        good = write_facts(out, u, why) && write_parts(out, u, folder, false, why);
        fputs("#include \"design/verilated.cpp\"\nRUNS_SELDOM\n", out);
        good = good && write_parts(out, u, folder, true, why);
    }
    good = close_written(out, path, why) && good;
    list_free(&own);
    return good;
}
