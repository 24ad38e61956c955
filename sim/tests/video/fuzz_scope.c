/* libFuzzer entry: an oscilloscope's CSV as video, through to its samples at 27 MHz. At 10 MS/s or
 * more, a row of two bytes or more gives at most 2.7 of them, and the last step at most 27. */
#include "video/scope.h"

#include <glib.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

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
