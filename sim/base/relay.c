#include "base/relay.h"

#include "base/error.h"
#include "base/thread.h"

#include <stdlib.h>
#include <string.h>

struct relay {
    relay_consumer *consume;
    void *context;
    pthread_t thread;
    size_t filled; /* of the block in hand */

    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t given, taken; /* blocks */
    bool ended;
    int16_t blocks[RELAY_BLOCKS][RELAY_BLOCK];
};

static void *consuming_thread(void *context) {
    relay *r = context;
    pthread_mutex_lock(&r->lock);
    while (r->taken < r->given || !r->ended) {
        if (r->taken == r->given) {
            pthread_cond_wait(&r->changed, &r->lock);
            continue;
        }
        pthread_mutex_unlock(&r->lock);
        r->consume(r->context, r->blocks[r->taken % RELAY_BLOCKS], RELAY_BLOCK);
        pthread_mutex_lock(&r->lock);
        r->taken++;
        pthread_cond_signal(&r->changed);
    }
    pthread_mutex_unlock(&r->lock);
    return NULL;
}

relay *relay_new(relay_consumer *consume, void *context) {
    relay *r = allocate(1, sizeof *r);
    r->consume = consume;
    r->context = context;
    pthread_mutex_init(&r->lock, NULL);
    pthread_cond_init(&r->changed, NULL);
    if (!thread_start(&r->thread, consuming_thread, r))
        abort();
    return r;
}

void relay_feed(relay *r, const int16_t *samples, size_t count) {
    for (size_t part; count; count -= part, samples += part) {
        part = count < RELAY_BLOCK - r->filled ? count : RELAY_BLOCK - r->filled;
        memcpy(r->blocks[r->given % RELAY_BLOCKS] + r->filled, samples, part * sizeof *samples);
        r->filled = (r->filled + part) % RELAY_BLOCK;
        if (r->filled)
            continue;
        pthread_mutex_lock(&r->lock);
        r->given++;
        pthread_cond_signal(&r->changed);
        while (r->given - r->taken == RELAY_BLOCKS)
            pthread_cond_wait(&r->changed, &r->lock);
        pthread_mutex_unlock(&r->lock);
    }
}

void relay_end(relay *r) {
    pthread_mutex_lock(&r->lock);
    r->ended = true;
    pthread_cond_signal(&r->changed);
    pthread_mutex_unlock(&r->lock);
    pthread_join(r->thread, NULL);
    r->consume(r->context, r->blocks[r->given % RELAY_BLOCKS], r->filled);
    pthread_mutex_destroy(&r->lock);
    pthread_cond_destroy(&r->changed);
    free(r);
}
