#include "base/thread.h"

#include "base/error.h"

#include <locale.h>
#include <stdlib.h>

typedef struct {
    void *(*work)(void *context);
    void *context;
    locale_t locale;
} errand;

static void *begin(void *given) {
    const errand e = *(errand *)given;
    free(given);
    uselocale(e.locale);
    return e.work(e.context);
}

bool thread_start(pthread_t *thread, void *(*work)(void *context), void *context) {
    errand *e = allocate(1, sizeof *e);
    *e = (errand){work, context, uselocale((locale_t)0)};
    const sigset_t held = interrupts_hold();
    bool started = pthread_create(thread, NULL, begin, e) == 0;
    interrupts_release(&held);
    if (!started)
        free(e);
    return started;
}

sigset_t interrupts(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&set, numbers[i]);
    }
    return set;
}

sigset_t interrupts_hold(void) {
    sigset_t set = interrupts(), before;
    pthread_sigmask(SIG_BLOCK, &set, &before);
    return before;
}

void interrupts_release(const sigset_t *held) {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, held ? held : &none, NULL);
}
