#include "cosim/guest.h"

#include <glib.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdio_ext.h>

unsigned guest_forks;

static unsigned simulations;
static bool ignores_broken_pipes;
static locale_t c_locale;

static GSList *streams;
static pthread_mutex_t streams_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_streams(void) {
    pthread_mutex_lock(&streams_lock);
}

static void unlock_streams(void) {
    pthread_mutex_unlock(&streams_lock);
}

/* A child's exit would write each stream's buffer a second time, or wind back the file that the
 * parent is reading. */
static void be_child(void) {
    guest_forks++;
    for (const GSList *each = streams; each; each = each->next)
        __fpurge(each->data);
    unlock_streams();
}

__attribute__((constructor)) static void prepare(void) {
    c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    pthread_atfork(lock_streams, unlock_streams, be_child);
}

static FILE *noted(FILE *stream) {
    lock_streams();
    streams = stream ? g_slist_prepend(streams, stream) : streams;
    unlock_streams();
    return stream;
}

/* The linker sends every such call of the library here, the FST writer's too: scripts/cosim. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
#define NOTING(name, parameters, arguments)                                                        \
    FILE *__real_##name parameters;                                                                \
    __attribute__((used)) FILE *__wrap_##name parameters {                                         \
        return noted(__real_##name arguments);                                                     \
    }
NOTING(fopen, (const char *path, const char *mode), (path, mode))
NOTING(fdopen, (int descriptor, const char *mode), (descriptor, mode))
NOTING(tmpfile, (void), ())

int __real_fclose(FILE *stream);
__attribute__((used)) int __wrap_fclose(FILE *stream) {
    lock_streams();
    streams = g_slist_remove(streams, stream);
    unlock_streams();
    return __real_fclose(stream);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static bool on_broken_pipe(void (*handler)(int)) {
    struct sigaction action;
    return sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == handler;
}

/* A player that quits must end in a write error, and not in the host's death. */
void guest_arrive(void) {
    simulations++;
    if (on_broken_pipe(SIG_DFL))
        ignores_broken_pipes = signal(SIGPIPE, SIG_IGN) != SIG_ERR;
}

void guest_depart(void) {
    if (--simulations)
        return;
    if (ignores_broken_pipes && on_broken_pipe(SIG_IGN))
        signal(SIGPIPE, SIG_DFL);
    ignores_broken_pipes = false;
}

locale_t guest_c_locale(void) {
    return uselocale(c_locale);
}

void guest_restore(const locale_t *hosts) {
    uselocale(*hosts);
}
