#include "base/claims.h"

#include <errno.h>
#include <glib.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40 /* as in Linux */
};

typedef struct {
    bool written;
    char path[]; /* as the user gave it */
} claim;

static GHashTable *claims;

/* A file is known by its inode; one that is yet to be made, by its folder's inode and its name. */
static bool add(const struct stat *file, const char *new_name, const char *path, bool written,
                problem *why) {
    g_autofree char *key =
        g_strdup_printf("%ju %ju %s", (uintmax_t)file->st_dev, (uintmax_t)file->st_ino, new_name);
    claims = claims ? claims : g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free);
    const claim *old = g_hash_table_lookup(claims, key);
    if (!old) {
        claim *new = allocate(1, sizeof *new + strlen(path) + 1);
        new->written = written;
        memcpy(new->path, path, strlen(path) + 1);
        return g_hash_table_insert(claims, g_steal_pointer(&key), new);
    }
    if (written && old->written)
        return fail_at(why, path, 0, "this output would overwrite the other output, %s", old->path);
    return (!written && !old->written) ||
           fail_at(why, written ? path : old->path, 0, "this output would overwrite the input, %s",
                   written ? old->path : path);
}

static bool can_be_shared(const struct stat *file) {
    return S_ISCHR(file->st_mode) || S_ISSOCK(file->st_mode);
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat open;
    return fstat(descriptor, &open) == 0 && open.st_dev == file->st_dev &&
           open.st_ino == file->st_ino;
}

bool is_standard_output(const char *path) {
    struct stat file;
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
           (stat(path, &file) == 0 && !S_ISCHR(file.st_mode) && is_open_as(&file, STDOUT_FILENO));
}

bool claim_input(const char *path, problem *why) {
    struct stat file;
    bool standard = strcmp(path, "-") == 0;
    if ((standard ? fstat(STDIN_FILENO, &file) : stat(path, &file)) != 0 || can_be_shared(&file))
        return true;
    if (is_open_as(&file, STDOUT_FILENO))
        return fail_at(why, path, 0, "standard output would overwrite this input");
    return add(&file, "", standard ? "standard input" : path, false, why);
}

bool claim_output(const char *path, problem *why) {
    struct stat file = {0};
    char target[PATH_MAX];
    if (is_standard_output(path)) /* claim_input keeps every input off it */
        return add(&file, "-", strcmp(path, "-") == 0 ? "standard output" : path, true, why);
    if (stat(path, &file) == 0)
        return can_be_shared(&file) || add(&file, "", path, true, why);
    if (follow_links(path, target) != LINKS_END_IN_NAME)
        return true;
    char *name = strrchr(target, '/');
    *name++ = '\0';
    return stat(*target ? target : "/", &file) != 0 || add(&file, name, path, true, why);
}

void claims_forget(void) {
    g_clear_pointer(&claims, g_hash_table_unref);
}

static bool join(char path[PATH_MAX], const char *folder, const char *name) {
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", strcmp(folder, "/") ? folder : "", name) < PATH_MAX;
}

link_end follow_links(const char *path, char target[PATH_MAX]) {
    char next[PATH_MAX], folder[PATH_MAX], text[PATH_MAX];
    if (!join(next, *path == '/' ? "" : ".", path))
        return LINKS_BROKEN;
    for (int links = 0; links <= MAX_LINKS; links++) {
        char *name = strrchr(next, '/');
        *name++ = '\0';
        if (!realpath(*next ? next : "/", folder) || !join(target, folder, name))
            return LINKS_BROKEN;
        if (strncmp(folder, "/proc/", strlen("/proc/")) == 0 || strcmp(folder, "/dev/fd") == 0)
            return LINKS_END_IN_DESCRIPTOR;
        ssize_t length = readlink(target, text, sizeof text - 1);
        if (length < 0)
            return LINKS_END_IN_NAME;
        text[length] = '\0';
        if (!join(next, *text == '/' ? "" : folder, text))
            return LINKS_BROKEN;
    }
    errno = ELOOP;
    return LINKS_BROKEN;
}
