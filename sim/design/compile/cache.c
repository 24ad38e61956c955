#include "design/compile/cache.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <glib.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>

enum {
    KEPT_ENTRIES = 64,
    IN_USE_SECONDS = 3600, /* what is younger may belong to another process */
    OPEN_FOLDERS = 8
};

bool cache_open(cache *c, problem *why) {
    const char *named = getenv("OSDSIM_CACHE");
    *c = (cache){.paths = list_new()};
    const char *wanted = named && *named ? list_add(c->paths, "%s/", named)
                                         : list_add(c->paths, "%s/osdsim/", g_get_user_cache_dir());
    g_mkdir_with_parents(wanted, 0777);
    g_autofree char *whole = realpath(wanted, NULL);
    if (whole) {
        c->folder = list_add(c->paths, "%s", whole);
        c->work = mkdtemp(list_add(c->paths, "%s/osdsim-work-XXXXXX", whole));
    }
    return c->work ||
           fail_at(why, wanted, 0, "cannot build here: %s; set OSDSIM_CACHE", strerror(errno));
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_all(const char *path) {
    nftw(path, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/* The user may have named a folder that holds other things too. */
static int is_ours(const struct dirent *entry) {
    return g_regex_match_simple(
        "^(design-[0-9a-f]{16}\\.so|runtime-[0-9a-f]{16}\\.o|osdsim-work-\\w{6})$", entry->d_name,
        G_REGEX_RAW, 0);
}

typedef struct {
    const char *path;
    time_t used;
    bool work;
} entry_age;

static int newest_first(const void *one, const void *other) {
    time_t a = ((const entry_age *)one)->used, b = ((const entry_age *)other)->used;
    return (a < b) - (a > b);
}

static void prune(cache *c) {
    struct dirent **entries = NULL;
    int found = scandir(c->folder, &entries, is_ours, NULL);
    size_t count = found > 0 ? (size_t)found : 0;
    entry_age *ages = allocate(count, sizeof *ages);
    for (size_t i = 0; i < count; i++) {
        struct stat status = {0};
        const char *path = list_add(c->paths, "%s/%s", c->folder, entries[i]->d_name);
        lstat(path, &status);
        ages[i] = (entry_age){path, status.st_mtime, S_ISDIR(status.st_mode)};
        free(entries[i]);
    }
    qsort(ages, count, sizeof *ages, newest_first);
    for (size_t i = 0; i < count; i++)
        if ((ages[i].work || i >= KEPT_ENTRIES) && time(NULL) - ages[i].used > IN_USE_SECONDS)
            remove_all(ages[i].path);
    free(ages);
    free(entries);
}

void cache_close(cache *c) {
    if (c->work) {
        remove_all(c->work);
        prune(c);
    }
    g_clear_pointer(&c->paths, g_ptr_array_unref);
}

const char *cache_work_file(cache *c, const char *name) {
    return list_add(c->paths, "%s/%s", c->work, name);
}

const char *cache_entry(cache *c, const char *kind, uint64_t key, const char *extension) {
    return list_add(c->paths, "%s/%s-%016" PRIx64 "%s", c->folder, kind, key, extension);
}

bool cache_has(const char *entry) {
    return utimes(entry, NULL) == 0;
}

bool cache_keep(const char *made, const char *entry, problem *why) {
    return rename(made, entry) == 0 || fail_at(why, entry, 0, "cannot write: %s", strerror(errno));
}
