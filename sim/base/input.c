#include "base/input.h"

#include "base/claims.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

FILE *open_input(const char *path, problem *why) {
    if (!claim_input(path, why))
        return NULL;
    if (strcmp(path, "-") == 0)
        return stdin;
    FILE *stream = fopen(path, "rb");
    struct stat status;
    if (stream && fstat(fileno(stream), &status) == 0 && S_ISDIR(status.st_mode)) {
        fclose(stream);
        stream = NULL;
        errno = EISDIR;
    }
    if (!stream)
        fail_at(why, path, 0, "cannot read: %s", strerror(errno));
    return stream;
}

void close_input(FILE *stream) {
    if (stream && stream != stdin)
        fclose(stream);
}

/* Stops past `most`. An endless binary stream ends at once, and its reader says what is wrong. */
static void spool(FILE *from, FILE *to, uint64_t most) {
    char block[BUFSIZ];
    for (uint64_t total = 0, size = 0;
         total <= most && (size = fread(block, 1, sizeof block, from)); total += size)
        if (fwrite(block, 1, size, to) != size ||
            (!total && size >= 4 && memcmp(block, "\0\0\0", 4) == 0))
            return;
}

FILE *open_rewindable(const char *path, unsigned most_gibibytes, problem *why) {
    const uint64_t most = (uint64_t)most_gibibytes << 30;
    FILE *stream = open_input(path, why), *file = stream;
    struct stat status = {0};
    if (!stream)
        return NULL;
    bool good = true;
    if (stream == stdin || fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) {
        if ((file = tmpfile()))
            spool(stream, file, most);
        good = (file && !ferror(stream) && fflush(file) == 0 && !ferror(file) &&
                fstat(fileno(file), &status) == 0) ||
               fail_at(why, path, 0, "cannot copy it to a temporary file: %s", strerror(errno));
        close_input(stream);
    }
    if (good && ((uint64_t)status.st_size <= most ||
                 fail_at(why, path, 0, "larger than the limit of %u GiB", most_gibibytes)))
        return file;
    close_input(file);
    return NULL;
}

void copy_stream(FILE *from, FILE *to) {
    char block[BUFSIZ];
    rewind(from);
    for (size_t size = 0; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, to);
}
