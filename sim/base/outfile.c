#include "base/outfile.h"

#include "base/claims.h"
#include "base/extension.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A temporary file that is to replace `target`. */
typedef struct draft {
    struct draft *_Atomic next;
    char *path, *target, *temporary;
    char *former; /* where the old file stands aside until all drafts are in place */
    enum {
        DRAFT_OPEN,
        DRAFT_COMMITTED,
        DRAFT_PLACED,
        DRAFT_DISCARDED
    } state;
} draft;

/* The signal handler reads these, on any thread. */
static draft *_Atomic drafts;
static _Atomic bool finishing;

static bool standard_output_taken;

void outfiles_abandon(void) {
    for (const draft *d = drafts; d; d = d->next)
        unlink(d->temporary);
}

static void on_signal(int number) {
    static const char closed[] = "osdsim: the output pipe was closed; no file was changed\n";
    static const char stopped[] = "\nosdsim: interrupted; no file was changed\n";
    if (finishing) /* too late to stop */
        return;
    outfiles_abandon();
    if (number == SIGPIPE) {
        (void)!write(STDERR_FILENO, closed, sizeof closed - 1);
        _exit(EXIT_BAD_INPUT);
    }
    (void)!write(STDERR_FILENO, stopped, sizeof stopped - 1);
    signal(number, SIG_DFL); /* die of the signal, so that a calling shell stops too */
    raise(number);
}

void outfiles_start(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], on_signal) == SIG_IGN && fatal[i] == SIGHUP)
            signal(SIGHUP, SIG_IGN); /* nohup */
    signal(SIGXFSZ, SIG_IGN);        /* a size limit then shows as a write error */
    atexit(outfiles_abandon);
    /* An output that took the number of a closed standard stream would get its messages. */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)!open("/dev/null", O_RDONLY);
}

FILE *message_stream(void) {
    return standard_output_taken ? stderr : stdout;
}

static bool cannot_write(outfile *file, problem *why) {
    fail_at(why, file->path, 0, "cannot write: %s", strerror(errno ? errno : EIO));
    outfile_discard(file);
    return false;
}

/* Makes an empty file beside `target`, and gives its name; or NULL. */
static char *make_beside(const char *target, int *descriptor) {
    size_t size = strlen(target) + sizeof ".XXXXXX";
    char *name = allocate(size, 1);
    snprintf(name, size, "%s.XXXXXX", target);
    if ((*descriptor = mkstemp(name)) >= 0)
        return name;
    free(name);
    return NULL;
}

static bool open_draft(outfile *file, const char *target, mode_t mode) {
    int descriptor = -1;
    char *temporary = make_beside(target, &descriptor);
    if (!temporary)
        return false;
    draft *d = allocate(1, sizeof *d);
    d->path = copy_text(file->path);
    d->target = copy_text(target);
    d->temporary = temporary;
    d->next = drafts;
    drafts = file->staging = d;
    file->target = d->target;
    fchmod(descriptor, mode);
    file->stream = fdopen(descriptor, "wb");
    return file->stream != NULL;
}

static bool open_stream(outfile *file) {
    if (is_standard_output(file->path)) {
        file->stream = stdout;
        return standard_output_taken = true;
    }
    struct stat old;
    char target[PATH_MAX];
    bool exists = stat(file->path, &old) == 0;
    link_end end = follow_links(file->path, target);
    if (end == LINKS_END_IN_DESCRIPTOR || (exists && !S_ISREG(old.st_mode))) {
        /* Whoever opened a descriptor has chosen whether to empty its file. */
        file->stream = fopen(file->path, "ab");
        return file->stream != NULL;
    }
    if (end == LINKS_BROKEN || (exists && access(target, W_OK) != 0))
        return false;
    mode_t mask = umask(0);
    umask(mask);
    return open_draft(file, target, exists ? old.st_mode & 0777 : 0666 & ~mask);
}

bool outfile_open(outfile *file, const char *path, const char *format, problem *why) {
    *file = (outfile){0};
    if (!*path)
        return fail(why, "osdsim: an output file has an empty name");
    if (!claim_output(path, why))
        return false;
    file->path = copy_text(path);
    if (!open_stream(file))
        return cannot_write(file, why);
    if (names_another_format(path, format))
        fprintf(stderr, "%s: warning: the name promises %s, but this output is always %s\n", path,
                strrchr(path, '.'), format);
    return true;
}

bool outfile_check(outfile *file, problem *why) {
    if (!file->stream || (fflush(file->stream) == 0 && !ferror(file->stream)))
        return true;
    /* The failed write may be long past, so fail once more to learn the cause. */
    errno = 0;
    (void)!write(fileno(file->stream), "", 1);
    return cannot_write(file, why);
}

bool outfile_commit(outfile *file, problem *why) {
    if (!file->stream)
        return true;
    if (!outfile_check(file, why))
        return false;
    FILE *stream = file->stream;
    file->stream = NULL;
    if (stream != stdout && fclose(stream) != 0)
        return cannot_write(file, why);
    if (file->staging)
        file->staging->state = DRAFT_COMMITTED;
    file->staging = NULL;
    outfile_discard(file);
    return true;
}

void outfile_discard(outfile *file) {
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    if (file->staging) {
        unlink(file->staging->temporary);
        file->staging->state = DRAFT_DISCARDED;
    }
    free(file->path);
    *file = (outfile){0};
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
    free(former);
    errno = cause;
    return cause == ENOENT;
}

/* Nothing can fail after the last one, so its old file need not be kept. */
static bool place_drafts(problem *why) {
    for (draft *d = drafts; d; d = d->next) {
        if (d->state != DRAFT_COMMITTED)
            continue;
        if ((d->next && !stand_aside(d)) || rename(d->temporary, d->target) != 0)
            return fail_at(why, d->path, 0, "cannot write: %s", strerror(errno));
        d->state = DRAFT_PLACED;
    }
    return true;
}

static void retire(draft *d, bool undo) {
    if (undo && d->former)
        rename(d->former, d->target);
    else if (undo && d->state == DRAFT_PLACED)
        unlink(d->target);
    else if (d->former)
        unlink(d->former);
    if (d->state == DRAFT_COMMITTED)
        unlink(d->temporary);
    free(d->path);
    free(d->target);
    free(d->temporary);
    free(d->former);
    free(d);
}

int outfiles_finish(int status) {
    problem why;
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_BAD_INPUT) {
        fail(&why, "osdsim: cannot write to standard output: %s; no file was changed",
             strerror(errno ? errno : EIO));
        status = report_problem(&why);
    }
    finishing = true;
    if (status != EXIT_BAD_INPUT && !place_drafts(&why))
        status = report_problem(&why);
    for (draft *_Atomic *link = &drafts; *link;) {
        draft *d = *link;
        if (d->state == DRAFT_OPEN) {
            link = &d->next;
        } else {
            *link = d->next;
            retire(d, status == EXIT_BAD_INPUT);
        }
    }
    if (!drafts) {
        claims_forget();
        standard_output_taken = false;
    }
    return status;
}
