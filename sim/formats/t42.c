#include "formats/t42.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_BYTES = 4096,
    MAX_BYTES = T42_MAX_PACKETS * T42_PACKET_BYTES
};

static bool check_size(FILE *stream, const char *name, size_t size, problem *why) {
    if (ferror(stream))
        return fail_at(why, name, 0, "cannot read: %s", strerror(errno));
    if (size > MAX_BYTES)
        return fail_at(why, name, 0, "more than %d teletext packets", T42_MAX_PACKETS);
    if (!size)
        return fail_at(why, name, 0, "empty: it holds no teletext packet");
    if (size % T42_PACKET_BYTES)
        return fail_at(why, name, 0, "cut short, or not .t42: packet %zu has %zu of its %d bytes",
                       size / T42_PACKET_BYTES + 1, size % T42_PACKET_BYTES, T42_PACKET_BYTES);
    return true;
}

bool t42_read(FILE *stream, const char *name, t42_packets *packets, problem *why) {
    uint8_t *bytes = NULL;
    size_t size = 0, capacity = 0, got;
    do {
        bytes = grow(bytes, &capacity, size + READ_BYTES, 1);
        got = fread(bytes + size, 1, READ_BYTES, stream);
        size += got;
    } while (got == READ_BYTES && size <= MAX_BYTES);
    if (!check_size(stream, name, size, why)) {
        free(bytes);
        return false;
    }
    *packets = (t42_packets){bytes, size / T42_PACKET_BYTES};
    return true;
}

void t42_free(t42_packets *packets) {
    free(packets->bytes);
    *packets = (t42_packets){0};
}
