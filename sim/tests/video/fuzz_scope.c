/* libFuzzer entry: an oscilloscope's CSV as video, through to its samples at 27 MHz. At 10 MS/s or
 * more, a row of two bytes or more gives at most 2.7 of them, and the last step at most 27. */
#include "tv/source/scope.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* Most changes of bytes end at the first bad cell. These keep the table whole: another digit, or a
 * row up to three times more. Short tables keep the runs quick. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    const size_t at = size ? seed / 32 % size : 0;
    room = MIN(room, MAX(size, 512));
    if (size && seed % 2 && g_ascii_isdigit(data[at])) {
        data[at] = (uint8_t)('0' + seed % 31 % 10);
        return size;
    }
    uint8_t *start = seed % 4 == 0 ? memchr(data + at, '\n', size - at) : NULL;
    uint8_t *end = start ? memchr(start + 1, '\n', (size_t)(data + size - start - 1)) : NULL;
    if (!end || size + 3 * (size_t)(end - start) > room)
        return LLVMFuzzerMutate(data, size, room);
    for (unsigned copies = 1 + seed % 3; copies--; size += (size_t)(end - start))
        memmove(end, start, (size_t)(data + size - start));
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FILE *in = fmemopen((void *)data, size, "rb");
    if (!in)
        return 0;
    problem why = {""};
    capture *file = allocate(1, sizeof *file);
    file->name = "fuzz.csv";
    file->why = &why;
    FILE *out = scope_convert(file, in);
    if (out && (fseek(out, 0, SEEK_END) != 0 || (size_t)ftell(out) / 2 > 2 * size + 27))
        abort();
    if (!out && (!g_str_has_prefix(why.text, "fuzz.csv:") ||
                 g_str_has_prefix(why.text, "fuzz.csv: cannot resample")))
        abort();
    if (out)
        fclose(out);
    fclose(in);
    free(file);
    return 0;
}
