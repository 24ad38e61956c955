/* For the fuzzers of captures. They call replay(), as the command does, so that what joins the
 * readers to the later stages is fuzzed too. The vector that it writes must be a valid one. */
#ifndef SIM_TESTS_FUZZ_CAPTURE_H
#define SIM_TESTS_FUZZ_CAPTURE_H

#include "tools/capture/replay.h"
#include "vector/vector.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The same file each time, empty. */
static inline FILE *fuzz_file(void) {
    static FILE *file;
    if (!file && !(file = tmpfile()))
        abort();
    rewind(file);
    (void)!ftruncate(fileno(file), 0);
    return file;
}

/* `choice` stands for the user's flags. */
static inline int fuzz_replay(FILE *file, size_t choice) {
    static FILE *nowhere;
    if (!nowhere)
        nowhere = fopen("/dev/null", "w");
    char path[32], *text = NULL;
    size_t size = 0;
    fflush(file);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    replay_options options = {.path = path,
                              .channels[ROLE_CS] = choice % 4 == 1 ? "cs" : NULL,
                              .channels[ROLE_SIN] = choice % 8 == 1 ? "port[2]" : NULL,
                              .analyser = choice % 16 == 2 ? "OSD" : NULL,
                              .rate_hz = choice % 3 == 1 ? 1e6 : 0,
                              .chip = (osd_type)(choice % 5 % (OSD_TYPES + 1)),
                              .max_idle = PS_PER_MS,
                              .list = nowhere,
                              .vector = open_memstream(&text, &size),
                              .report = nowhere};
    problem why;
    bool replayed = replay(&options, &why);
    fclose(options.vector);
    FILE *vector = replayed ? fmemopen(text, size, "r") : NULL;
    vector_header header;
    if (vector && !vector_check(vector, "vector", OSD_TYPES, &header, &why) &&
        !strstr(why.text, "of simulated time")) {
        fprintf(stderr, "%s\n", why.text);
        abort();
    }
    if (vector)
        fclose(vector);
    free(text);
    return 0;
}

static inline int fuzz_capture(const uint8_t *data, size_t size) {
    FILE *file = fuzz_file();
    fwrite(data, 1, size, file);
    return fuzz_replay(file, size);
}

#endif
