/* libFuzzer entry: the sessions of sigrok and DSView. Unpacking is libzip's work, so an input is
 * the members themselves: each is its name on a line, then its content, up to a form feed. */
#include "fuzz_capture.h"

#include <zip.h>

static void add_member(zip_t *zip, const uint8_t *data, size_t size) {
    const uint8_t *end = memchr(data, '\n', size);
    char name[32];
    if (!end)
        return;
    snprintf(name, sizeof name, "%.*s", (int)(end - data), (const char *)data);
    zip_source_t *content = zip_source_buffer(zip, end + 1, size - (size_t)(end + 1 - data), 0);
    zip_int64_t index = zip_file_add(zip, name, content, 0);
    if (index < 0)
        zip_source_free(content);
    else
        zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    zip_source_t *archive = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    zip_source_keep(archive);
    for (size_t at = 0, length = 0; at < size; at += length + 1) {
        const uint8_t *end = memchr(data + at, '\f', size - at);
        length = end ? (size_t)(end - data) - at : size - at;
        add_member(zip, data + at, length);
    }
    FILE *file = fuzz_file();
    if (zip_close(zip) != 0) {
        zip_discard(zip);
    } else if (zip_source_open(archive) == 0) {
        char block[BUFSIZ];
        for (zip_int64_t got; (got = zip_source_read(archive, block, sizeof block)) > 0;)
            fwrite(block, 1, (size_t)got, file);
        zip_source_close(archive);
    }
    zip_source_free(archive);
    return fuzz_replay(file, size);
}
