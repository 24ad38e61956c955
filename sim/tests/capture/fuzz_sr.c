/* libFuzzer entry: the metadata of a sigrok session. The archive around it is libzip's work. */
#include "capture/readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = fmemopen((void *)data, size, "r");
    if (!stream)
        return 0;
    problem why;
    capture c = {.name = "input", .why = &why};
    sr_layout layout;
    /* The sample loop relies on these. */
    if (sr_read_metadata(&c, stream, &layout) &&
        (layout.sample_bytes < 1 || layout.sample_bytes > 8 || !(c.rate_hz >= 1)))
        __builtin_trap();
    fclose(stream);
    return 0;
}
