#include "base/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#define FROM_CHILD ".new" /* ends the name of a file that waits to be adopted */

struct draft {
    draft *_Atomic next;
    char *path, *target;
    char *temporary; /* NULL while it is nameless, and where the target is only to go */
    char *former;    /* where the old file stands aside until all drafts are in place */
    int nameless;    /* its descriptor, or -1 */
    mode_t mode;
    enum {
        DRAFT_OPEN,
        DRAFT_COMMITTED,
        DRAFT_PLACED,
        DRAFT_DISCARDED,
        DRAFT_FOLDER
    } state;
};

static draft *_Atomic drafts; /* the newest first */

static draft *add(draft start, const char *path, const char *target) {
    draft *d = allocate(1, sizeof *d);
    *d = start;
    d->path = copy_text(path);
    d->target = copy_text(target);
    d->next = drafts;
    drafts = d;
    return d;
}

/* Makes an empty file beside `target`, and gives its name; or NULL. */
static char *make_beside(const char *target, int *descriptor) {
    char *name = g_strconcat(target, ".XXXXXX", NULL);
    if ((*descriptor = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0600)) >= 0)
        return name;
    g_free(name);
    return NULL;
}

draft *draft_open(const char *path, const char *target, mode_t mode, bool nameless,
                  int *descriptor) {
    draft start = {.temporary = make_beside(target, descriptor), .nameless = -1, .mode = mode};
    if (!start.temporary)
        return NULL;
    fchmod(*descriptor, mode);
    if (nameless) {
        unlink(start.temporary);
        g_clear_pointer(&start.temporary, g_free);
        if ((start.nameless = fcntl(*descriptor, F_DUPFD_CLOEXEC, 0)) < 0)
            return close(*descriptor), NULL;
    }
    return add(start, path, target);
}

const char *draft_target(const draft *d) {
    return d->target;
}

void draft_commit(draft *d) {
    d->state = DRAFT_COMMITTED;
}

void draft_discard(draft *d) {
    if (d->temporary)
        unlink(d->temporary);
    d->state = DRAFT_DISCARDED;
}

void draft_adopt(const char *target, bool wanted) {
    char *left = g_strconcat(target, FROM_CHILD, NULL);
    if (!wanted)
        unlink(left);
    if (access(left, F_OK) != 0)
        g_clear_pointer(&left, g_free);
    if (left || (wanted && access(target, F_OK) == 0))
        add((draft){.temporary = left, .nameless = -1, .state = DRAFT_COMMITTED}, target, target);
}

void draft_folder(const char *path) {
    add((draft){.nameless = -1, .state = DRAFT_FOLDER}, path, path);
}

static bool give_name(draft *d) {
    int descriptor = -1;
    if (!(d->temporary = make_beside(d->target, &descriptor)))
        return false;
    fchmod(descriptor, d->mode);
    ssize_t copied = 1;
    for (off_t from = 0; copied > 0 || (copied < 0 && errno == EINTR);)
        copied = sendfile(descriptor, d->nameless, &from, INT_MAX);
    return close(descriptor) == 0 && copied == 0;
}

static bool stand_aside(draft *d) {
    int descriptor = -1;
    char *former = make_beside(d->target, &descriptor);
    if (!former)
        return false;
    close(descriptor);
    if (rename(d->target, former) == 0) {
        d->former = former;
        return true;
    }
    int cause = errno;
    unlink(former);
    g_free(former);
    errno = cause;
    return cause == ENOENT;
}

static bool place(draft *d) {
    if (d->nameless >= 0 && !give_name(d))
        return false;
    if (!d->temporary)
        return stand_aside(d);
    /* Nothing can fail after the last one, so its old file need not be kept. */
    return (!d->next || stand_aside(d)) && rename(d->temporary, d->target) == 0;
}

bool drafts_place(bool for_parent, problem *why) {
    for (draft *d = drafts; d; d = d->next) {
        if (d->state != DRAFT_COMMITTED)
            continue;
        if (for_parent) {
            char *own = d->target;
            d->target = g_strconcat(own, FROM_CHILD, NULL);
            free(own);
        }
        if (!place(d))
            return fail_at(why, d->path, 0, "cannot write: %s", strerror(errno));
        d->state = DRAFT_PLACED;
    }
    return true;
}

static void abandon(const draft *d) {
    if (d->state == DRAFT_FOLDER)
        rmdir(d->target);
    else if (d->temporary && (d->state == DRAFT_OPEN || d->state == DRAFT_COMMITTED))
        unlink(d->temporary);
}

static void retire(draft *d, bool undo) {
    if (undo && d->former)
        rename(d->former, d->target);
    else if (undo && d->state == DRAFT_PLACED)
        unlink(d->target);
    else if (d->former)
        unlink(d->former);
    abandon(d);
    if (d->nameless >= 0)
        close(d->nameless);
    free(d->path);
    free(d->target);
    g_free(d->temporary);
    g_free(d->former);
    free(d);
}

bool drafts_retire(bool undo) {
    for (draft *_Atomic *link = &drafts; *link;) {
        draft *d = *link;
        if (d->state == DRAFT_OPEN) {
            link = &d->next;
        } else {
            *link = d->next;
            retire(d, undo);
        }
    }
    return !drafts;
}

void drafts_disown(void) {
    drafts = NULL;
}

void drafts_abandon(void) {
    for (const draft *d = drafts; d; d = d->next)
        abandon(d);
}
