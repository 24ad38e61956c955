/* Verilator reads each file once, in the order given, so what a file needs goes before it. */
#include "design/compile/sources.h"

typedef struct {
    GHashTable *giver;    /* a file, by the name of a package or macro that it defines */
    GHashTable *includer; /* of each file that is included, the first that does so */
    GHashTable *included; /* of each file, a GSList of those that it includes */
    GHashTable *seen;
    GPtrArray *files;
} ordering;

typedef enum {
    MACROS,
    DECLARATIONS,
    MODULES,
    INCLUDED_MODULES, /* in case an `ifdef skips the `include; Verilator keeps the first it reads */
    NEVER
} turn;

static turn turn_of(const ordering *o, const verilog_file *file) {
    if (file->is_header)
        return NEVER;
    if (g_hash_table_contains(o->includer, file))
        return file->has_module && !file->has_package ? INCLUDED_MODULES : NEVER;
    if (file->has_only_macros)
        return MACROS;
    return file->has_package || !file->has_module ? DECLARATIONS : MODULES;
}

static void find_included(ordering *o, const GPtrArray *all, verilog_file *file) {
    GSList *included = NULL;
    for (char **each = file->includes; *each; each++) {
        const char *name = *each;
        while (g_str_has_prefix(name, "./") || g_str_has_prefix(name, "../"))
            name = strchr(name, '/') + 1;
        g_autofree char *ending = g_strconcat("/", name, NULL);
        for (unsigned i = 0; i < all->len; i++) {
            verilog_file *other = all->pdata[i];
            if (other == file || !g_str_has_suffix(other->path, ending))
                continue;
            included = g_slist_prepend(included, other);
            if (!g_hash_table_contains(o->includer, other))
                g_hash_table_insert(o->includer, other, file);
        }
    }
    g_hash_table_insert(o->included, file, included);
}

/* Adds what a file and those that it includes give, or use, to `names`. */
/* NOLINTNEXTLINE(misc-no-recursion): each file is entered once */
static void collect(const ordering *o, verilog_file *file, GHashTable *entered, GHashTable *given,
                    GPtrArray *used) {
    if (!g_hash_table_add(entered, file))
        return;
    for (char **name = file->gives; *name; name++)
        g_hash_table_add(given, *name);
    for (char **name = file->uses; *name; name++)
        g_ptr_array_add(used, *name);
    for (GSList *each = g_hash_table_lookup(o->included, file); each; each = each->next)
        collect(o, each->data, entered, given, used);
}

/* NOLINTNEXTLINE(misc-no-recursion): each file is entered once */
static void add_after_its_needs(ordering *o, verilog_file *file) {
    if (!file || !g_hash_table_add(o->seen, file))
        return;
    if (turn_of(o, file) > MODULES) {
        add_after_its_needs(o, g_hash_table_lookup(o->includer, file));
        return;
    }
    g_autoptr(GHashTable) entered = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) given = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) used = g_ptr_array_new();
    collect(o, file, entered, given, used);
    for (unsigned i = 0; i < used->len; i++)
        if (!g_hash_table_contains(given, used->pdata[i]))
            add_after_its_needs(o, g_hash_table_lookup(o->giver, used->pdata[i]));
    list_add(o->files, "%s", file->path);
}

void sources_in_order(const sources *s, GPtrArray *files) {
    g_autoptr(GHashTable) giver = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) includer = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) included =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_slist_free);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    ordering o = {giver, includer, included, seen, files};
    for (unsigned i = 0; i < s->verilog->len; i++) {
        verilog_file *file = s->verilog->pdata[i];
        find_included(&o, s->verilog, file);
        for (char **name = file->gives; *name; name++)
            if (!g_hash_table_contains(giver, *name))
                g_hash_table_insert(giver, *name, file);
    }
    for (turn now = MACROS; now < NEVER; now++)
        for (unsigned i = 0; i < s->verilog->len; i++) {
            verilog_file *file = s->verilog->pdata[i];
            if (turn_of(&o, file) != now)
                continue;
            if (now == INCLUDED_MODULES)
                list_add(files, "%s", file->path);
            else
                add_after_its_needs(&o, file);
        }
}
