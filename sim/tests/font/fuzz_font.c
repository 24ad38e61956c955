/* libFuzzer entry: the four font readers. */
#include "formats/font/file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = fmemopen((void *)data, size, "r");
    if (!stream)
        return 0;
    font f;
    font_facts facts;
    problem why;
    font_read(&f, &facts, stream, "input", &why);
    fclose(stream);
    return 0;
}
