/* Threads and interrupts, in our own program or in a host's. */
#ifndef SIM_BASE_THREAD_H
#define SIM_BASE_THREAD_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* The thread has its maker's locale, and leaves interrupts to the other threads. */
bool thread_start(pthread_t *thread, void *(*work)(void *context), void *context);

/* SIGINT, SIGTERM and SIGHUP, less any that is ignored, as under nohup. */
sigset_t interrupts(void);
/* Holds them back on this thread. The result is for interrupts_release. */
sigset_t interrupts_hold(void);
/* NULL, in a child process, lets every signal through. */
void interrupts_release(const sigset_t *held);

#endif
