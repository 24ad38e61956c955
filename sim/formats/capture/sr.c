/* A sigrok session: a zip archive with an INI file, "metadata", and raw samples in one member or
 * in numbered chunks. */
#include "formats/capture/archive.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SAMPLE_BYTES = CAPTURE_MAX_CHANNELS / 8,
    SAMPLES_PER_READ = 8192
};

typedef struct {
    capture *c;
    unsigned devices;
    char member[CHANNEL_NAME_BYTES];    /* of the archive: the samples, or their chunks' stem */
    unsigned sample_bytes;              /* little-endian */
    unsigned bit[CAPTURE_MAX_CHANNELS]; /* of each channel in a sample */
    uint64_t count;                     /* samples so far */
} sample_stream;

static bool take_key(void *context, const char *key, const char *value) {
    sample_stream *s = context;
    capture *c = s->c;
    s->devices += strncmp(key, "[device", 7) == 0;
    if (!value || s->devices != 1)
        return true;
    if (strcmp(key, "samplerate") == 0)
        return archive_rate(c, value);
    if (strcmp(key, "capturefile") == 0) {
        snprintf(s->member, sizeof s->member, "%s", value);
    } else if (strcmp(key, "unitsize") == 0) {
        unsigned long size = strtoul(value, NULL, 10);
        s->sample_bytes = size <= MAX_SAMPLE_BYTES ? (unsigned)size : 0;
    } else if (strncmp(key, "probe", 5) == 0 && isdigit((unsigned char)key[5])) {
        unsigned long bit = strtoul(key + 5, NULL, 10) - 1;
        if (bit >= CAPTURE_MAX_CHANNELS)
            return fail_at(c->why, c->name, 0, "%.40s is outside the limit of probes 1 to %d", key,
                           CAPTURE_MAX_CHANNELS);
        if (!capture_add_channel(c, 0, value))
            return false;
        s->bit[c->channels - 1] = (unsigned)bit;
    }
    return true;
}

static bool read_metadata(sample_stream *s, zip_t *zip) {
    capture *c = s->c;
    if (!archive_settings(c, zip, "metadata", take_key, s))
        return false;
    if (!c->channels || !s->member[0])
        return fail_at(c->why, c->name, 0, "its metadata names no logic channels");
    if (!s->sample_bytes)
        return fail_at(c->why, c->name, 0, "its metadata needs a unitsize of 1 to %d bytes",
                       MAX_SAMPLE_BYTES);
    return capture_need_rate(c, 0);
}

static bool take_sample(sample_stream *s, uint64_t index, const uint8_t *sample) {
    uint64_t levels = 0;
    for (unsigned i = 0; i < s->c->channels; i++) {
        unsigned bit = s->bit[i];
        if (bit / 8 < s->sample_bytes)
            levels |= (uint64_t)(sample[bit / 8] >> bit % 8 & 1) << i;
    }
    return archive_sample(s->c, index, levels);
}

/* Most samples repeat the one before, so look for the next change eight bytes at a time. */
static bool take_block(sample_stream *s, const uint8_t *block, size_t size) {
    size_t unit = s->sample_bytes;
    for (size_t at = 0; at < size; at -= at % unit) {
        if (!take_sample(s, s->count + at / unit, block + at))
            return false;
        for (at += unit; at + 8 <= size && memcmp(block + at, block + at - unit, 8) == 0;)
            at += 8;
        while (at < size && block[at] == block[at - unit])
            at++;
    }
    s->count += size / unit;
    return true;
}

static bool read_member(sample_stream *s, zip_t *zip, const char *member) {
    uint8_t block[SAMPLES_PER_READ * MAX_SAMPLE_BYTES];
    size_t unit = s->sample_bytes;
    zip_stat_t entry;
    assert(unit > 0);
    zip_file_t *file = zip_stat(zip, member, 0, &entry) == 0 ? zip_fopen(zip, member, 0) : NULL;
    if (!file)
        return archive_damaged(s->c, member, zip_strerror(zip));
    bool ok = true;
    for (zip_int64_t size; ok && (size = zip_fread(file, block, SAMPLES_PER_READ * unit)) != 0;) {
        if (size < 0)
            ok = archive_damaged(s->c, member, zip_file_strerror(file));
        else if ((size_t)size % unit || (zip_uint64_t)size > entry.size)
            ok = archive_damaged(s->c, member, "its size is wrong");
        else
            ok = take_block(s, block, (size_t)size);
        entry.size -= (zip_uint64_t)size;
    }
    zip_fclose(file);
    return ok;
}

static bool read_samples(sample_stream *s, zip_t *zip) {
    capture *c = s->c;
    const char *stem = s->member;
    size_t length = strlen(stem);
    unsigned long chunks = 0;
    uint64_t bytes = 0;
    zip_stat_t entry;
    for (zip_uint64_t i = 0; zip_stat_index(zip, i, 0, &entry) == 0; i++) {
        if (strncmp(entry.name, stem, length) != 0)
            continue;
        chunks += entry.name[length] == '-';
        if (entry.size > CAPTURE_MAX_BYTES - bytes)
            return archive_too_large(c);
        bytes += entry.size;
    }
    if (!chunks && !read_member(s, zip, stem))
        return false;
    for (unsigned long chunk = 1; chunk <= chunks; chunk++) {
        char member[sizeof s->member + 24];
        snprintf(member, sizeof member, "%s-%lu", stem, chunk);
        if (!read_member(s, zip, member))
            return false;
    }
    return archive_end(c, s->count);
}

bool sr_read(capture *c, zip_t *zip) {
    sample_stream s = {.c = c};
    return read_metadata(&s, zip) && read_samples(&s, zip);
}
