/* Zeller's delta debugging: drop ever smaller groups of lines while the mismatch stays, then do the
 * same to the bytes of each frame. Each try is cut off at the time of the best mismatch so far. */
#include "tools/random/shrink.h"

#include "base/lines.h"
#include "tv/standards.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    SLACK_CLOCKS = 2 * FIELD_CLOCKS_625
};

typedef struct {
    session_setup setup;
    const char *name;
    osd_type chip;
    char **lines;
    bool *kept;
    size_t count, capacity;
    uint64_t clock; /* of the mismatch */
    unsigned runs;
} shrinker;

bool run_text(const session_setup *setup, const char *text, const char *name, osd_type chip,
              verdict *result, problem *why) {
    *result = (verdict){0};
    char *copy = copy_text(text);
    FILE *stream = *copy ? fmemopen(copy, strlen(copy), "r") : NULL;
    vector_header header;
    bool good = stream ? vector_check(stream, name, chip, &header, why) &&
                             session_run(setup, stream, name, &header, result, why)
                       : fail_at(why, name, 1, "the vector is empty");
    if (stream)
        fclose(stream);
    free(copy);
    return good;
}

static void write_vector(const shrinker *s, FILE *out, uint64_t clocks) {
    fprintf(out, "chip %s\n", osd_type_name(s->chip));
    for (size_t i = 0; i < s->count; i++)
        if (s->kept[i])
            fprintf(out, "%s\n", s->lines[i]);
    fprintf(out, "wait until %" PRIu64 " clocks\n", clocks);
}

static bool still_fails(shrinker *s) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = s->runs++ < MAX_SHRINK_RUNS ? open_memstream(&text, &size) : NULL;
    if (!out)
        return false;
    write_vector(s, out, s->clock + SLACK_CLOCKS);
    fclose(out);
    verdict v;
    problem ignored; /* a try that is not a valid vector is no use, and no error */
    bool fails = run_text(&s->setup, text, s->name, s->chip, &v, &ignored) && v.mismatched;
    if (fails)
        s->clock = v.mismatch_clock;
    verdict_free(&v);
    free(text);
    return fails;
}

static void compact(shrinker *s) {
    size_t count = 0;
    for (size_t i = 0; i < s->count; i++) {
        if (s->kept[i])
            s->lines[count++] = s->lines[i];
        else
            free(s->lines[i]);
        s->kept[i] = true;
    }
    s->count = count;
}

static void drop_lines(shrinker *s) {
    for (size_t size = (s->count + 1) / 2; size > 0;) {
        size_t before = s->count;
        for (size_t end = s->count; end > 0;) {
            size_t start = end > size ? end - size : 0;
            memset(s->kept + start, false, end - start);
            if (!still_fails(s))
                memset(s->kept + start, true, end - start);
            end = start;
        }
        compact(s);
        size = size > 1 ? (size + 1) / 2 : s->count < before;
    }
}

/* For lines as `osdsim random` writes them: "send", then three characters a byte. */
static void drop_bytes(shrinker *s, char *line) {
    enum {
        HEAD = 4,
        BYTE = 3
    };
    if (strncmp(line, "send ", HEAD + 1) != 0)
        return;
    for (size_t size = (strlen(line) - HEAD) / BYTE / 2; size > 0; size /= 2)
        for (size_t at = HEAD; at + size * BYTE <= strlen(line);) {
            char *before = copy_text(line);
            size_t length = strlen(line);
            memmove(line + at, line + at + size * BYTE, length - at - size * BYTE + 1);
            if (!still_fails(s)) {
                memcpy(line, before, length + 1);
                at += size * BYTE;
            }
            free(before);
        }
}

/* Keeps the statements, without `chip`, blank lines or comment lines. */
static bool split(shrinker *s, const char *text, problem *why) {
    char *copy = copy_text(text);
    FILE *stream = fmemopen(copy, strlen(copy), "r");
    line_reader *reader = allocate(1, sizeof *reader);
    lines_start(reader, stream, s->name);
    while (stream && s->count <= MAX_SHRINK_LINES && lines_next(reader, why) == LINE_READ) {
        const char *line = reader->text + strspn(reader->text, " \t");
        if (!*line || *line == '#' || strncasecmp(line, "chip", 4) == 0)
            continue;
        s->lines = grow(s->lines, &s->capacity, s->count + 1, sizeof *s->lines);
        s->lines[s->count++] = copy_text(line);
    }
    if (stream)
        fclose(stream);
    free(reader);
    free(copy);
    s->kept = allocate(s->count, sizeof *s->kept);
    memset(s->kept, true, s->count);
    return s->count <= MAX_SHRINK_LINES ||
           fail_at(why, s->name, 0, "shrinking is limited to %d statements", MAX_SHRINK_LINES);
}

/* `*mismatched` is false, and nothing is written, if the text gives no mismatch in the first place.
 */
static bool shrink_vector(const session_setup *setup, const char *text, const char *name,
                          osd_type chip, FILE *out, bool *mismatched, problem *why) {
    shrinker s = {.setup = {.kind = setup->kind,
                            .glyphs = setup->glyphs,
                            .one_thread = setup->one_thread,
                            .power_on_seed = setup->power_on_seed},
                  .name = name};
    verdict first;
    bool good = run_text(&s.setup, text, name, chip, &first, why);
    *mismatched = good && first.mismatched;
    s.chip = first.chip;
    s.clock = first.mismatch_clock;
    if (*mismatched && (good = split(&s, text, why))) {
        drop_lines(&s);
        for (size_t i = 0; i < s.count; i++)
            drop_bytes(&s, s.lines[i]);
        drop_lines(&s);
        write_vector(&s, out, s.clock + LOCKSTEP_AFTERMATH);
    }
    for (size_t i = 0; i < s.count; i++)
        free(s.lines[i]);
    free(s.lines);
    free(s.kept);
    verdict_free(&first);
    return good;
}

char *shrunk_text(const session_setup *setup, const char *text, const char *name, osd_type chip,
                  problem *why) {
    char *shorter = NULL;
    size_t size = 0;
    bool mismatched = true;
    FILE *out = open_memstream(&shorter, &size);
    bool good = (out || fail(why, "osdsim: out of memory")) &&
                shrink_vector(setup, text, name, chip, out, &mismatched, why) &&
                (mismatched || fail_at(why, name, 0, "no mismatch, so nothing to shrink"));
    if (out)
        fclose(out);
    if (good)
        return shorter;
    free(shorter);
    return NULL;
}

char *read_vector_text(const char *path, problem *why) {
    FILE *in = open_input(path, why);
    char *text = NULL;
    size_t size = 0;
    FILE *out = in ? open_memstream(&text, &size) : NULL;
    line_reader *reader = allocate(1, sizeof *reader);
    lines_start(reader, in, path);
    line_status status = LINE_ERROR;
    while (out && (status = lines_next(reader, why)) == LINE_READ) {
        fprintf(out, "%s\n", reader->text);
        if (ftell(out) > MAX_SHRINK_BYTES) {
            fail_at(why, path, reader->number, "shrinking is limited to %d bytes",
                    MAX_SHRINK_BYTES);
            break;
        }
    }
    if (out)
        fclose(out);
    close_input(in);
    free(reader);
    if (status == LINE_END)
        return text;
    free(text);
    return NULL;
}
