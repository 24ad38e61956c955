/* libFuzzer entry: the vector reader, with the video source's commands. */
#include "vector/vector.h"

/* `video teletext` opens whatever file it is given; fuzz_t42.c covers that reader. */
static bool names_a_file(const uint8_t *data, size_t size) {
    static const char word[] = "teletext";
    size_t matched = 0;
    for (size_t i = 0; i < size && word[matched]; i++)
        if (data[i] != 0) /* so that UTF-16 counts too */
            matched = (data[i] | 0x20) == word[matched] ? matched + 1 : (data[i] | 0x20) == 't';
    return word[matched] == '\0';
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = names_a_file(data, size) ? NULL : fmemopen((void *)data, size, "r");
    if (!stream)
        return 0;
    vector_header header;
    problem why;
    vector_check(stream, "input", OSD_TYPES, &header, &why);
    fclose(stream);
    return 0;
}
