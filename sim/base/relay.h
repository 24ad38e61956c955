/* Hands a stream of samples to a consumer on a thread of its own, so that the producer goes on
 * while the consumer is at a long job. */
#ifndef SIM_BASE_RELAY_H
#define SIM_BASE_RELAY_H

#include <stddef.h>
#include <stdint.h>

enum {
    RELAY_BLOCK = 1 << 15, /* the consumer gets this many at a time, and fewer only at the end */
    RELAY_BLOCKS = 64      /* the producer waits when it is so far ahead */
};

typedef struct relay relay;
typedef void relay_consumer(void *context, const int16_t *samples, size_t count);

relay *relay_new(relay_consumer *consume, void *context);
void relay_feed(relay *r, const int16_t *samples, size_t count);
/* Returns when the consumer has had everything, and frees `r`. */
void relay_end(relay *r);

#endif
