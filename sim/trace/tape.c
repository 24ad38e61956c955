#include "trace/tape.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    STRETCH_CLOCKS = 1024
};

/* Clocks on which the logic pins stand still. Unless CVIN does too, a byte for each follows. */
typedef struct {
    uint32_t pins;
    uint16_t clocks, samples;
} stretch;

struct tape {
    FILE *file; /* NULL once it is full */
    uint64_t bytes;
    char buffer[1 << 16];
};

tape *tape_new(void) {
    tape *t = allocate(1, sizeof *t);
    if ((t->file = tmpfile()))
        setvbuf(t->file, t->buffer, _IOFBF, sizeof t->buffer);
    return t;
}

void tape_free(tape *t) {
    if (t && t->file)
        fclose(t->file);
    free(t);
}

void tape_record(tape *t, const record *records, size_t count) {
    for (size_t done = 0; t->file && done < count;) {
        const record *first = &records[done];
        const uint32_t pins = first->in;
        size_t most = count - done < STRETCH_CLOCKS ? count - done : STRETCH_CLOCKS, clocks = 0;
        uint8_t samples[STRETCH_CLOCKS];
        uint32_t moved = 0;
        for (uint32_t change; clocks < most && (change = first[clocks].in ^ pins) <= OSD_CVIN;) {
            samples[clocks++] = (uint8_t)change;
            moved |= change;
        }
        stretch s = {pins, (uint16_t)clocks, (uint16_t)(moved ? clocks : 0)};
        t->bytes += sizeof s + s.samples;
        done += clocks;
        if (t->bytes >> 20 >= MAX_TAPE_MEGABYTES || fwrite(&s, sizeof s, 1, t->file) != 1 ||
            fwrite(samples, 1, s.samples, t->file) != s.samples) {
            fclose(t->file);
            t->file = NULL;
        }
    }
}

bool tape_play(tape *t, uint64_t clocks, const dut_kind *kind, void *dut, problem *why) {
    bool whole = t->file && fflush(t->file) == 0 && fseek(t->file, 0, SEEK_SET) == 0, alive = true;
    record *records = allocate(STRETCH_CLOCKS, sizeof *records);
    while (whole && alive && clocks) {
        stretch s = {0};
        uint8_t samples[STRETCH_CLOCKS] = {0};
        whole = fread(&s, sizeof s, 1, t->file) == 1 &&
                fread(samples, 1, s.samples, t->file) == s.samples;
        size_t count = clocks < s.clocks ? (size_t)clocks : s.clocks;
        for (size_t i = 0; i < count; i++)
            records[i].in = s.pins ^ samples[i];
        alive = kind->run(dut, records, count);
        clocks -= count;
    }
    free(records);
    if (t->file)
        fseek(t->file, 0, SEEK_END);
    if (!whole)
        return fail(why, "the run's input outgrew the temporary folder, or the limit of %d MB",
                    MAX_TAPE_MEGABYTES);
    return alive || fail(why, "the design's traced build stopped");
}
