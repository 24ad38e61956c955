#include "base/relay.h"

#include "base/error.h"
#include "base/thread.h"

#include <glib.h>

typedef struct {
    size_t count; /* under RELAY_BLOCK only in the last */
    int16_t samples[RELAY_BLOCK];
} block;

struct relay {
    relay_consumer *consume;
    void *context;
    pthread_t thread;
    GAsyncQueue *full, *empty;
    block *in_hand, blocks[RELAY_BLOCKS];
};

static void *consuming_thread(void *context) {
    relay *r = context;
    for (size_t count = RELAY_BLOCK; count == RELAY_BLOCK;) {
        block *b = g_async_queue_pop(r->full);
        r->consume(r->context, b->samples, count = b->count);
        b->count = 0;
        g_async_queue_push(r->empty, b);
    }
    return NULL;
}

relay *relay_new(relay_consumer *consume, void *context) {
    relay *r = allocate(1, sizeof *r);
    r->consume = consume;
    r->context = context;
    r->full = g_async_queue_new();
    r->empty = g_async_queue_new();
    r->in_hand = r->blocks;
    for (size_t i = 1; i < RELAY_BLOCKS; i++)
        g_async_queue_push(r->empty, &r->blocks[i]);
    if (!thread_start(&r->thread, consuming_thread, r))
        abort();
    return r;
}

void relay_feed(relay *r, const int16_t *samples, size_t count) {
    for (size_t part; count; count -= part, samples += part) {
        block *b = r->in_hand;
        part = MIN(count, RELAY_BLOCK - b->count);
        memcpy(b->samples + b->count, samples, part * sizeof *samples);
        if ((b->count += part) == RELAY_BLOCK) {
            g_async_queue_push(r->full, b);
            r->in_hand = g_async_queue_pop(r->empty);
        }
    }
}

void relay_end(relay *r) {
    g_async_queue_push(r->full, r->in_hand);
    pthread_join(r->thread, NULL);
    g_async_queue_unref(r->full);
    g_async_queue_unref(r->empty);
    free(r);
}
