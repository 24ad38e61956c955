/* Reads .t42: teletext packets of 42 bytes, without run-in and framing code. */
#ifndef SIM_FORMATS_T42_H
#define SIM_FORMATS_T42_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    T42_PACKET_BYTES = 42,
    T42_MAX_PACKETS = 500000 /* 21 MB, or ten minutes on air */
};

typedef struct {
    uint8_t *bytes;
    size_t count; /* of packets */
} t42_packets;

/* Reads `stream` to its end; `name` is for messages. Leaves `packets` alone when it fails. */
bool t42_read(FILE *stream, const char *name, t42_packets *packets, problem *why);
void t42_free(t42_packets *packets);

#endif
