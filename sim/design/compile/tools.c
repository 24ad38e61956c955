#include "design/compile/tools.h"

#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    QUOTED_BYTES = 1500
};

const char *tool_name(const char *variable, const char *usual) {
    const char *named = getenv(variable);
    return named && *named ? named : usual;
}

static void let_interrupts_in(void *unused) {
    (void)unused;
    interrupts_release(NULL);
}

void tool_start(tool *t) {
    const int anew = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC;
    const int log = open(t->log, anew, 0666),
              output = open(t->output ? t->output : t->log, anew, 0666);
    if (log >= 0 && output >= 0)
        g_spawn_async_with_fds(t->folder, (char **)t->command->pdata, NULL,
                               G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, let_interrupts_in,
                               NULL, &t->process, -1, output, log, NULL);
    close(log);
    close(output);
}

/* An interrupt that is being held ends the tool, and stays pending. */
static bool wait_for(pid_t process, int *status) {
    const sigset_t stops = interrupts();
    pid_t ended = 0;
    while ((ended = waitpid(process, status, WNOHANG)) == 0) {
        int stop = sigtimedwait(&stops, NULL, &(struct timespec){.tv_nsec = 5000000});
        if (stop > 0) {
            kill(process, SIGTERM);
            raise(stop);
            return waitpid(process, status, 0) == process;
        }
    }
    return ended == process;
}

bool tool_wait(tool *t, const char *subject, problem *why) {
    int status = 0;
    const char *name = list_at(t->command, 0);
    bool ended = t->process > 0 && wait_for(t->process, &status);
    bool good = ended && status == 0;
    char *log = good ? NULL : read_text_file(t->log, why);
    if (log && *log) {
        const char *error = strstr(log, "%Error"); /* Verilator's warnings come first */
        error = error && !g_str_has_prefix(error, "%Error: Exiting") ? error : log;
        int length = (int)strnlen(error, QUOTED_BYTES);
        fail_at(why, subject, 0, "%s cannot build it:\n%.*s", name, length - 1, error);
    } else if (!good) {
        fail_at(why, subject, 0, "building it needs %s, which %s", name,
                ended ? "failed without a message" : "cannot be run: is it installed?");
    }
    free(log);
    g_ptr_array_unref(t->command);
    return good;
}

bool tool_run(tool *t, const char *subject, problem *why) {
    tool_start(t);
    return tool_wait(t, subject, why);
}

char *read_text_file(const char *path, problem *why) {
    struct stat status;
    char *text = NULL;
    if (stat(path, &status) == 0 && status.st_size > MAX_SOURCE_BYTES)
        fail_at(why, path, 0, "larger than the limit of %d bytes", MAX_SOURCE_BYTES);
    else if (!g_file_get_contents(path, &text, NULL, NULL))
        fail_at(why, path, 0, "cannot read: %s", strerror(errno));
    return text;
}

bool write_text_file(const char *path, const char *text, problem *why) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0777);
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL) ||
           fail_at(why, path, 0, "cannot write: %s", strerror(errno));
}
