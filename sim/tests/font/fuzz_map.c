/* libFuzzer entry: a map from codes to characters, and what is made of it. */
#include "tools/font/map.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *stream = fmemopen((void *)data, size, "r");
    if (!stream)
        return 0;
    static font from, to;
    code_map map;
    problem why;
    if (map_read(&map, stream, "input", &why)) {
        map_infer(&map);
        map_arrange(&map, &from, &to);
    }
    fclose(stream);
    return 0;
}
