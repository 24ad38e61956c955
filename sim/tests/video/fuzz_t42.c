/* libFuzzer entry: the .t42 reader takes exactly the whole packets, and gives them back as is. */
#include "formats/t42.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = fmemopen((void *)data, size, "rb");
    if (!stream)
        return 0;
    t42_packets packets = {0};
    problem why;
    bool whole = size && size % T42_PACKET_BYTES == 0 && size / T42_PACKET_BYTES <= T42_MAX_PACKETS;
    if (t42_read(stream, "fuzz.t42", &packets, &why) != whole)
        abort();
    if (whole &&
        (packets.count * T42_PACKET_BYTES != size || memcmp(packets.bytes, data, size) != 0))
        abort();
    t42_free(&packets);
    fclose(stream);
    return 0;
}
