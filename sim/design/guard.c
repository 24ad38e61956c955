#include "design/guard.h"

#include "base/thread.h"

#include <inttypes.h>
#include <limits.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

typedef struct {
    dut_design *design;
    const dut_kind *build;
    void *dut;
    bool quiet, bad_input;
    uint64_t clocks;
    char cause[512];
    sigjmp_buf escape;

    /* The watchdog's side. */
    _Atomic uint64_t calls; /* odd during one */
    _Atomic pthread_t caller;
    _Atomic bool hung, printing;
    pthread_t watchdog;
    bool watched;
} guard;

static _Thread_local guard *inside; /* the design that this thread is executing */

static const int fatal_signals[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
static struct sigaction former_actions[NSIG];
static _Atomic unsigned guards; /* that are open */

enum {
    BY_HALT = NSIG /* a way out that is no signal */
};

/* A signal from outside a design goes to whoever had it before. */
static void on_signal(int number, siginfo_t *about, void *context) {
    const struct sigaction *former = &former_actions[number];
    if (inside && inside->hung && inside->printing) /* it holds the stream's lock: see print */
        return;
    if (inside)
        siglongjmp(inside->escape, number);
    if (former->sa_handler == SIG_DFL || former->sa_handler == SIG_IGN ||
        (unsigned)former->sa_flags & SA_RESETHAND) {
        sigaction(number, former, NULL);
        raise(number);
    } else if (former->sa_flags & SA_SIGINFO) {
        former->sa_sigaction(number, about, context);
    } else {
        former->sa_handler(number);
    }
}

static void catch_signals(void) {
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaction(fatal_signals[i], &action, &former_actions[fatal_signals[i]]);
}

/* A handler that the host has set meanwhile stays. */
static void release_signals(void) {
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction now;
        if (sigaction(fatal_signals[i], NULL, &now) == 0 && now.sa_sigaction == on_signal)
            sigaction(fatal_signals[i], &former_actions[fatal_signals[i]], NULL);
    }
}

/* It counts its own naps, so that time in which the whole program was suspended is not a hang. */
static void *watch_for_hang(void *context) {
    guard *g = context;
    uint64_t last = 0;
    for (unsigned naps = 0; naps < 4 * g->design->patience_seconds;) {
        nanosleep(&(struct timespec){.tv_nsec = 250000000}, NULL);
        uint64_t calls = g->calls;
        naps = calls == last && calls % 2 ? naps + 1 : 0;
        last = calls;
    }
    g->hung = true;
    pthread_kill(g->caller, SIGABRT);
    return NULL;
}

static void count_call(guard *g) {
    atomic_store_explicit(&g->calls, atomic_load_explicit(&g->calls, memory_order_relaxed) + 1,
                          memory_order_release);
}

static void enter(guard *g) {
    atomic_store_explicit(&g->caller, pthread_self(), memory_order_relaxed);
    count_call(g);
    inside = g;
}

static void leave(guard *g) {
    inside = NULL;
    count_call(g);
}

static void note_cause(guard *g, const char *file, int line, const char *cause) {
    char place[200] = "";
    if (*file)
        snprintf(place, sizeof place, line ? " (%.180s:%d)" : " (%.180s)", file, line);
    snprintf(g->cause, sizeof g->cause, "the design stopped %s %" PRIu64 ": %.200s%s",
             g->clocks ? "soon after clock" : "at power-on or soon after clock", g->clocks, cause,
             place);
}

static void escaped(guard *g, int way) {
    leave(g);
    char text[128];
    if (way == BY_HALT)
        return;
    if (g->hung)
        snprintf(text, sizeof text, "it hangs: no answer for %u s, the limit of --dut-patience",
                 g->design->patience_seconds);
    else if (way == SIGABRT)
        snprintf(text, sizeof text, "it aborted, as on $stop or logic that does not converge");
    else
        snprintf(text, sizeof text, "it crashed: %s", strsignal(way));
    note_cause(g, "", 0, text);
}

static void halt(const char *file, int line, const char *cause) {
    guard *g = inside;
    if (!g) { /* the benchmark's bare loop */
        fprintf(stderr, "the design stopped: %s\n", cause);
        exit(EXIT_FAIL);
    }
    g->bad_input = strncmp(cause, "$readmem", strlen("$readmem")) == 0;
    if (g->bad_input)
        snprintf(g->cause, sizeof g->cause, "%.200s%s%.0d: %s", file, line ? ":" : "", line, cause);
    else
        note_cause(g, file, line, cause);
    siglongjmp(g->escape, BY_HALT);
}

static bool is_rom(dut_design *design, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    if (!list_has(design->roms, path))
        list_add(design->roms, "%s", path);
    return true;
}

/* The design's own folders come first, so that it is the same design wherever osdsim runs. */
static const char *find_rom(const char *name) {
    static _Thread_local char path[PATH_MAX];
    dut_design *design = inside->design;
    const char *const *folders = *name == '/' ? NULL : design->about.folders;
    for (int up = 0; up <= 1; up++) /* the tools of many projects run one folder above the RTL */
        for (size_t i = 0; folders && folders[i] && !(up && i); i++) {
            snprintf(path, sizeof path, "%s/%s%s", folders[i], up ? "../" : "", name);
            if (is_rom(design, path))
                return path;
        }
    snprintf(path, sizeof path, "%s", name);
    if (!is_rom(design, path))
        halt(name, 0,
             "$readmem finds no such file in the design's folders, the one above, or the current");
    return path;
}

static void print(const char *format, va_list arguments) {
    guard *g = inside;
    if (!g || g->quiet)
        return;
    g->printing = true;
    vfprintf(stderr, format, arguments); /* standard output may be one of the run's outputs */
    g->printing = false;
    if (g->hung)
        siglongjmp(g->escape, SIGABRT);
}

const dut_services guard_services = {halt, find_rom, print};

static void close_guarded(void *dut) {
    guard *g = dut;
    /* After an escape the design's memory is left alone; a simulator of its own must still end. */
    if (g->dut && (!*g->cause || g->design->is_process)) {
        if (sigsetjmp(g->escape, 0) == 0) {
            enter(g);
            g->build->close(g->dut);
        }
        leave(g);
    }
    if (g->watched) {
        pthread_cancel(g->watchdog);
        pthread_join(g->watchdog, NULL);
    }
    if (!--guards)
        release_signals();
    free(g);
}

static void power_on(guard *g, const osd_desc *desc, uint32_t seed) {
    if (!guards++)
        catch_signals();
    g->watched = thread_start(&g->watchdog, watch_for_hang, g);
    int way = sigsetjmp(g->escape, 0);
    if (way) {
        escaped(g, way);
        return;
    }
    enter(g);
    g->dut = g->build->open(g->build, desc, seed);
    leave(g);
}

static void *open_build(guard start, const osd_desc *desc, uint32_t seed) {
    guard *g = allocate(1, sizeof *g);
    *g = start;
    power_on(g, desc, seed);
    if (g->dut || *g->cause)
        return g;
    close_guarded(g);
    return NULL;
}

static void *open_guarded(const dut_kind *kind, const osd_desc *desc, uint32_t seed) {
    return open_build((guard){.design = kind->design, .build = &kind->design->bare}, desc, seed);
}

void *guard_open_quietly(dut_design *design, const dut_kind *build, const osd_desc *desc,
                         uint32_t seed) {
    return open_build((guard){.design = design, .build = build, .quiet = true}, desc, seed);
}

static bool run_guarded(void *dut, record *records, size_t count) {
    guard *g = dut;
    if (*g->cause)
        return false;
    int way = sigsetjmp(g->escape, 0);
    if (way) {
        escaped(g, way);
        return false;
    }
    enter(g);
    bool alive = g->build->run(g->dut, records, count);
    leave(g);
    if (!alive)
        note_cause(g, "", 0, "its simulator ended, as on $finish or $stop");
    g->clocks += count;
    return alive;
}

static void spin_guarded(void *dut, const uint32_t *pins, size_t count) {
    const guard *g = dut;
    if (!*g->cause)
        g->build->spin(g->dut, pins, count);
}

dut_kind guard_kind(dut_design *design) {
    return (dut_kind){.observed = design->bare.observed,
                      .path = design->bare.path,
                      .open = open_guarded,
                      .run = run_guarded,
                      .close = close_guarded,
                      .spin = design->bare.spin ? spin_guarded : NULL,
                      .design = design};
}

void *guard_inner(void *dut) {
    return ((guard *)dut)->dut;
}

const char *guard_cause(const void *dut, bool *bad_input) {
    const guard *g = dut;
    *bad_input = g->bad_input;
    return *g->cause ? g->cause : NULL;
}
