/* A digest of 64 bits, to tell whether two builds or runs had the same input. Start from 0. */
#ifndef SIM_BASE_DIGEST_H
#define SIM_BASE_DIGEST_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

static inline void digest_bytes(uint64_t *digest, const void *data, size_t size) {
    g_autofree char *hex = g_compute_hmac_for_data(G_CHECKSUM_SHA256, (const guchar *)digest,
                                                   sizeof *digest, data, size);
    hex[2 * sizeof *digest] = '\0';
    *digest = g_ascii_strtoull(hex, NULL, 16);
}

static inline void digest_text(uint64_t *digest, const char *text) {
    digest_bytes(digest, text, strlen(text));
}

/* False, with errno set, if it cannot be read. */
static inline bool digest_file(uint64_t *digest, const char *path) {
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, NULL);
    if (file)
        digest_bytes(digest, g_mapped_file_get_contents(file), g_mapped_file_get_length(file));
    return file != NULL;
}

#endif
