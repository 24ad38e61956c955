#include "design/compile/tools.h"

#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NOT_STARTED = 127, /* as in a shell */
    QUOTED_BYTES = 1500
};

const char *list_add(list *to, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *item = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(item, size, format, arguments);
    va_end(arguments);
    to->items = grow(to->items, &to->capacity, to->count + 2, sizeof *to->items);
    to->items[to->count++] = item;
    to->items[to->count] = NULL;
    return item;
}

void list_split(list *to, const char *text) {
    while (text && *(text += strspn(text, " \t\n"))) {
        size_t length = strcspn(text, " \t\n");
        list_add(to, "%.*s", (int)length, text);
        text += length;
    }
}

void list_append(list *to, const list *more) {
    for (size_t i = 0; i < more->count; i++)
        list_add(to, "%s", more->items[i]);
}

bool list_has(const list *items, const char *text) {
    for (size_t i = 0; i < items->count; i++)
        if (strcmp(items->items[i], text) == 0)
            return true;
    return false;
}

void list_free(list *items) {
    for (size_t i = 0; i < items->count; i++)
        free(items->items[i]);
    free(items->items);
    *items = (list){0};
}

static bool redirect(int descriptor, const char *path, int mode) {
    int opened = open(path, mode | O_CLOEXEC, 0666);
    return opened >= 0 && dup2(opened, descriptor) >= 0;
}

void tool_start(tool *t) {
    const int anew = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND;
    t->process = fork();
    if (t->process != 0)
        return;
    interrupts_release(NULL);
    if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) && redirect(STDERR_FILENO, t->log, anew) &&
        redirect(STDOUT_FILENO, t->output ? t->output : t->log, anew) &&
        (!t->folder || chdir(t->folder) == 0))
        execvp(t->command.items[0], t->command.items);
    _exit(NOT_STARTED);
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
    const char *name = t->command.items[0];
    bool ended = t->process > 0 && wait_for(t->process, &status);
    bool good = ended && status == 0;
    char *log = good ? NULL : read_text_file(t->log, why);
    if (log && *log) {
        const char *error = strstr(log, "%Error"); /* Verilator's warnings come first */
        int length = (int)strnlen(error ? error : log, QUOTED_BYTES);
        fail_at(why, subject, 0, "%s cannot build it:\n%.*s", name, length - 1,
                error ? error : log);
    } else if (!good) {
        fail_at(why, subject, 0, "building it needs %s, which %s", name,
                ended && WEXITSTATUS(status) != NOT_STARTED ? "failed without a message"
                                                            : "cannot be run: is it installed?");
    }
    free(log);
    list_free(&t->command);
    return good;
}

bool tool_run(tool *t, const char *subject, problem *why) {
    tool_start(t);
    return tool_wait(t, subject, why);
}

char *read_text_file(const char *path, problem *why) {
    FILE *file = fopen(path, "rb");
    struct stat status;
    char *text = NULL;
    if (!file || fstat(fileno(file), &status) != 0) {
        fail_at(why, path, 0, "cannot read: %s", strerror(errno));
    } else if (status.st_size > MAX_SOURCE_BYTES) {
        fail_at(why, path, 0, "larger than the limit of %d bytes", MAX_SOURCE_BYTES);
    } else {
        text = allocate((size_t)status.st_size + 1, 1);
        text[fread(text, 1, (size_t)status.st_size, file)] = '\0';
    }
    if (file)
        fclose(file);
    return text;
}

bool close_written(FILE *file, const char *path, problem *why) {
    bool good = file && !ferror(file);
    good = file && fclose(file) == 0 && good;
    return good || fail_at(why, path, 0, "cannot write: %s", strerror(errno));
}
