#include "base/claims.h"

#include <errno.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40 /* as in Linux */
};

/* A file is known by its inode; one that is yet to be made, by its folder's inode and its name. */
typedef struct {
    dev_t device;
    ino_t inode;
    char *new_name;
    char *path; /* as the user gave it */
    bool written;
} claim;

static void *claims; /* a tree of <search.h> */

static int compare(const void *first, const void *second) {
    const claim *a = first, *b = second;
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    if (a->inode != b->inode)
        return a->inode < b->inode ? -1 : 1;
    return strcmp(a->new_name, b->new_name);
}

static void release(claim *c) {
    free(c->new_name);
    free(c->path);
    free(c);
}

static bool add(const struct stat *file, const char *new_name, const char *path, bool written,
                problem *why) {
    claim *new = allocate(1, sizeof *new);
    *new = (claim){file->st_dev, file->st_ino, copy_text(new_name), copy_text(path), written};
    claim *const *node = tsearch(new, &claims, compare);
    if (node && *node == new)
        return true;
    release(new);
    if (!node)
        return fail(why, "osdsim: out of memory");
    const claim *old = *node;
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
    while (claims) {
        claim *root = *(claim **)claims;
        tdelete(root, &claims, compare);
        release(root);
    }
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
