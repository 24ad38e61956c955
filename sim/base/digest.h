/* A 64-bit digest (FNV-1a), to tell whether two builds had the same input. */
#ifndef SIM_BASE_DIGEST_H
#define SIM_BASE_DIGEST_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define DIGEST_START UINT64_C(0xCBF29CE484222325)

static inline void digest_bytes(uint64_t *digest, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        *digest = (*digest ^ ((const unsigned char *)data)[i]) * UINT64_C(0x100000001B3);
}

static inline void digest_text(uint64_t *digest, const char *text) {
    digest_bytes(digest, text, strlen(text) + 1);
}

/* False, with errno set, if it cannot be read. */
static inline bool digest_file(uint64_t *digest, const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    char block[BUFSIZ];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, file)) > 0;)
        digest_bytes(digest, block, size);
    bool good = !ferror(file);
    fclose(file);
    return good;
}

#endif
