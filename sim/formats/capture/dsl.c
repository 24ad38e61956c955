/* A session of DreamSourceLab's DSView: an INI file, "header", and for each probe a stream of bits,
 * the first lowest, in the members L-PROBE/0, L-PROBE/1 and so on. */
#include "formats/capture/archive.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTES_PER_READ = 4096,
    MEMBER_NAME_BYTES = 48
};

typedef struct {
    capture *c;
    zip_t *zip;
    uint64_t total, count; /* samples: in the header, and so far */
    unsigned long probes[CAPTURE_MAX_CHANNELS];
    unsigned long block, blocks; /* 0 blocks: the header does not say */
    zip_file_t *files[CAPTURE_MAX_CHANNELS];
    uint8_t (*bits)[BYTES_PER_READ];
} dsl;

static bool take_setting(void *context, const char *key, const char *value) {
    dsl *d = context;
    capture *c = d->c;
    if (!value)
        return true;
    if (strcmp(key, "samplerate") == 0)
        return archive_rate(c, value);
    if ((strcmp(key, "device mode") == 0 && strcmp(value, "0") != 0) ||
        (strcmp(key, "version") == 0 && strcmp(value, "1") == 0))
        return fail_at(c->why, c->name, 0,
                       "DSView's logic sessions are read from version 2 on, and this has "
                       "'%s = %.40s': export it as CSV",
                       key, value);
    if (strcmp(key, "total samples") == 0) {
        d->total = strtoull(value, NULL, 10);
    } else if (strcmp(key, "total blocks") == 0) {
        d->blocks = strtoul(value, NULL, 10);
    } else if (strncmp(key, "probe", 5) == 0 && isdigit((unsigned char)key[5])) {
        if (!capture_add_channel(c, 0, value))
            return false;
        d->probes[c->channels - 1] = strtoul(key + 5, NULL, 10);
    }
    return true;
}

static const char *member(const dsl *d, unsigned channel, char name[MEMBER_NAME_BYTES]) {
    snprintf(name, MEMBER_NAME_BYTES, "L-%lu/%lu", d->probes[channel], d->block);
    return name;
}

/* The first byte from `at` on in which some channel leaves its level, or `size`. */
static size_t next_change(const dsl *d, size_t at, size_t size) {
    for (size_t span = 16; at < size; span *= 4) {
        size_t end = at + span < size ? at + span : size, first = end;
        for (unsigned i = 0; i < d->c->channels; i++) {
            uint8_t steady = d->c->levels >> i & 1 ? UINT8_MAX : 0;
            size_t same = at;
            while (same < first && d->bits[i][same] == steady)
                same++;
            first = same;
        }
        if (first < end)
            return first;
        at = end;
    }
    return size;
}

static bool take_bytes(dsl *d, size_t size) {
    for (size_t at = 0; at < size; at = next_change(d, at + 1, size))
        for (unsigned bit = 0; bit < 8 && d->count + 8 * at + bit < d->total; bit++) {
            uint64_t levels = 0;
            for (unsigned i = 0; i < d->c->channels; i++)
                levels |= (uint64_t)(d->bits[i][at] >> bit & 1) << i;
            if (!archive_sample(d->c, d->count + 8 * at + bit, levels))
                return false;
        }
    d->count = d->count + 8 * size < d->total ? d->count + 8 * size : d->total;
    return true;
}

/* Reading to the end of each member is what checks its CRC. */
static bool read_open_block(dsl *d) {
    char name[MEMBER_NAME_BYTES];
    for (;;) {
        zip_int64_t size = 0;
        for (unsigned i = 0; i < d->c->channels; i++) {
            zip_int64_t got = zip_fread(d->files[i], d->bits[i], BYTES_PER_READ);
            if (got < 0 || (i && got != size))
                return archive_damaged(d->c, member(d, i, name),
                                       got < 0 ? zip_file_strerror(d->files[i])
                                               : "its size is not the other probes'");
            size = got;
        }
        if (size == 0)
            return true;
        if (d->count == d->total)
            return archive_damaged(d->c, member(d, 0, name), "it goes on past the total samples");
        if (d->count / 8 > CAPTURE_MAX_BYTES / d->c->channels)
            return archive_too_large(d->c);
        if (!take_bytes(d, (size_t)size))
            return false;
    }
}

static bool read_block(dsl *d) {
    char name[MEMBER_NAME_BYTES];
    unsigned opened = 0;
    while (opened < d->c->channels &&
           (d->files[opened] = zip_fopen(d->zip, member(d, opened, name), 0)))
        opened++;
    bool ok = opened == d->c->channels ? read_open_block(d)
                                       : archive_damaged(d->c, name, zip_strerror(d->zip));
    while (opened)
        zip_fclose(d->files[--opened]);
    return ok;
}

bool dsl_read(capture *c, zip_t *zip) {
    dsl d = {.c = c, .zip = zip};
    if (!archive_settings(c, zip, "header", take_setting, &d))
        return false;
    if (!c->channels || !d.total)
        return fail_at(c->why, c->name, 0, "its header names no probes, or no total samples");
    if (!d.blocks && d.total / 8 > CAPTURE_MAX_BYTES / c->channels)
        return archive_too_large(c);
    d.bits = allocate(c->channels, sizeof *d.bits);
    bool ok = capture_need_rate(c, 0);
    /* DSView leaves out a last byte that is not full. A range between cursors keeps the whole
     * capture's total samples, and may be followed by blocks that are not its own. */
    for (; ok && d.count < d.total / 8 * 8 && (!d.blocks || d.block < d.blocks); d.block++)
        ok = read_block(&d);
    free(d.bits);
    return ok && archive_end(c, d.count);
}
