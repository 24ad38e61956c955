#include "base/outfile.h"

#include "base/claims.h"
#include "base/drafts.h"
#include "base/extension.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static _Atomic bool finishing; /* the signal handler reads it, on any thread */
static bool handles_signals;   /* never in a host's program, which may end without our knowing */
static bool standard_output_taken;

static void on_signal(int number) {
    static const char closed[] = "osdsim: the output pipe was closed; no file was changed\n";
    static const char stopped[] = "\nosdsim: interrupted; no file was changed\n";
    if (finishing) /* too late to stop */
        return;
    drafts_abandon(); /* NOLINT(bugprone-signal-handler): it only unlinks */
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
    atexit(drafts_abandon);
    handles_signals = true;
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

static bool open_draft(outfile *file, const char *target, mode_t mode) {
    int descriptor = -1;
    if (!(file->staging = draft_open(file->path, target, mode, !handles_signals, &descriptor)))
        return false;
    file->target = draft_target(file->staging);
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
    /* The failed write may be long past, so fail once more to learn the cause. Only a draft can
     * take a stray byte, and a pipe fails for one cause alone. */
    errno = lseek(fileno(file->stream), 0, SEEK_CUR) < 0 ? EPIPE : 0;
    (void)!write(fileno(file->stream), "", file->staging != NULL);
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
        draft_commit(file->staging);
    file->staging = NULL;
    outfile_discard(file);
    return true;
}

void outfile_discard(outfile *file) {
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    if (file->staging)
        draft_discard(file->staging);
    free(file->path);
    *file = (outfile){0};
}

static int finish(int status, bool for_parent) {
    problem why;
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_BAD_INPUT) {
        fail(&why, "osdsim: cannot write to standard output: %s; no file was changed",
             strerror(errno ? errno : EIO));
        status = report_problem(&why);
    }
    finishing = true;
    const sigset_t held = interrupts_hold();
    if (status != EXIT_BAD_INPUT && !drafts_place(for_parent, &why))
        status = report_problem(&why);
    if (drafts_retire(status == EXIT_BAD_INPUT)) {
        claims_forget();
        standard_output_taken = false;
    }
    interrupts_release(&held);
    return status;
}

int outfiles_finish(int status) {
    return finish(status, false);
}

int outfiles_hand_over(int status) {
    return finish(status, true);
}
