#include "base/flags.h"

#include <ctype.h>
#include <errno.h>
#include <glib.h>
#include <inttypes.h>

static void print_help(const char *usage, const GPtrArray *flags) {
    printf("%s\n\n", usage);
    for (unsigned i = 0; i < flags->len; i++) {
        const flag *f = flags->pdata[i];
        printf("  %s %-*s %s\n", f->name, 22 - (int)strlen(f->name),
               f->placeholder ? f->placeholder : "", f->help);
    }
}

/* GLib would take the next flag for a value that was forgotten. */
static bool has_value(const flag *f, char *const words[], problem *why) {
    for (; f->placeholder && *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, f->name) == 0 && (!words[1] || g_str_has_prefix(words[1], "--")))
            return fail(why, "osdsim: %s needs a value: %s", f->name, f->placeholder);
    return true;
}

static GOptionEntry entry_for(const char *name, GOptionArg kind, void *to) {
    return (GOptionEntry){.long_name = name, .arg = kind, .arg_data = to};
}

/* Values are taken as file names, which GLib leaves as they are in any locale. */
bool flags_parse(int *argc, char **argv, const char *usage, const flag *const tables[],
                 problem *why) {
    g_autoptr(GPtrArray) flags = g_ptr_array_new();
    for (; *tables; tables++)
        for (const flag *f = *tables; f->name; f++) {
            if (!has_value(f, argv + 1, why))
                return false;
            g_ptr_array_add(flags, (void *)f);
        }
    const unsigned count = flags->len;
    gboolean help = false;
    g_auto(GStrv) operands = NULL;
    g_autofree char **values = allocate(count + 1, sizeof *values);
    g_autofree gboolean *switches = allocate(count + 1, sizeof *switches);
    g_autofree GOptionEntry *entries = allocate(count + 3, sizeof *entries);
    for (unsigned i = 0; i < count; i++) {
        const flag *f = flags->pdata[i];
        entries[i] = f->placeholder ? entry_for(f->name + 2, G_OPTION_ARG_FILENAME, &values[i])
                                    : entry_for(f->name + 2, G_OPTION_ARG_NONE, &switches[i]);
    }
    entries[count] = entry_for("help", G_OPTION_ARG_NONE, &help);
    entries[count].short_name = 'h';
    entries[count + 1] = entry_for(G_OPTION_REMAINING, G_OPTION_ARG_FILENAME_ARRAY, &operands);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_set_help_enabled(context, false);
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, argc, &argv, &error))
        return fail(why, "osdsim: %s; --help lists the options\n%s", error->message, usage);
    if (help) {
        print_help(usage, flags);
        exit(EXIT_PASS);
    }
    for (unsigned i = 0; i < count; i++) {
        const flag *f = flags->pdata[i];
        *f->value = values[i] ? g_intern_string(values[i]) : switches[i] ? f->name : *f->value;
        g_free(values[i]);
    }
    for (*argc = 0; operands && operands[*argc]; ++*argc)
        argv[*argc] = (char *)g_intern_string(operands[*argc]);
    argv[*argc] = NULL;
    return true;
}

bool no_operands(int argc, char *const argv[], const char *usage, problem *why) {
    return argc == 0 || fail(why, "osdsim: unexpected '%s'\n%s", argv[0], usage);
}

bool flag_number(const char *name, const char *text, uint64_t least, uint64_t most, uint64_t *value,
                 problem *why) {
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, text[0] == '0' && tolower(text[1]) == 'x' ? 16 : 10);
    if (!isdigit((unsigned char)*text) || *end || errno || *value < least || *value > most)
        return fail(why,
                    "osdsim: %s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                    name, least, most, text);
    return true;
}
