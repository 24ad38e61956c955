#include "tv/signal.h"

#include "base/flags.h"
#include "base/outfile.h"
#include "tv/monitor/monitor.h"
#include "tv/source/file.h"
#include "tv/source/source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_SAMPLES = 4096,
    MOST_WORDS = 64,
    MAX_FIELDS = 1000000
};

typedef struct {
    signal_options asked;
    video_source *source;
    video_file *input;
    monitor *tv;
    outfile samples, image;
    problem why;
} job;

/* Splits `text` in place; a word in quotation marks may have spaces. No command takes MOST_WORDS
 * words, so one that is cut off here fails. */
static int split_words(char *text, const char *words[MOST_WORDS]) {
    int count = 0;
    while (*(text += strspn(text, " \t")) && count < MOST_WORDS) {
        char *close = strchr("\"'", *text) ? strchr(text + 1, *text) : NULL;
        words[count++] = close ? text + 1 : text;
        text = close ? close : text + strcspn(text, " \t");
        if (*text)
            *text++ = '\0';
    }
    return count;
}

/* Checks a list of measurements, or with `print` makes them. */
static bool measure(job *j, bool print) {
    char *list = copy_text(j->asked.measure ? j->asked.measure : ""), *rest;
    bool ok = true;
    for (char *item = strtok_r(list, ",", &rest); ok && item; item = strtok_r(NULL, ",", &rest)) {
        const char *words[MOST_WORDS];
        int count = split_words(item, words);
        double value = 0;
        ok = print ? monitor_measure(j->tv, count, words, &value, &j->why)
                   : monitor_measure_valid(count, words, &j->why);
        for (int i = 0; ok && print && i < count; i++)
            fprintf(message_stream(), "%s%s", words[i], i + 1 < count ? " " : ": ");
        if (ok && print)
            fprintf(message_stream(), "%.*f\n", value == floor(value) ? 0 : 3, value);
    }
    free(list);
    return ok;
}

static void deliver(job *j, const int16_t *mv, size_t count) {
    monitor_feed(j->tv, mv, count);
    if (!j->samples.stream)
        return;
    uint8_t bytes[BLOCK_SAMPLES][2];
    for (size_t i = 0; i < count; i++) {
        bytes[i][0] = (uint8_t)mv[i];
        bytes[i][1] = (uint8_t)((uint16_t)mv[i] >> 8);
    }
    fwrite(bytes, 2, count, j->samples.stream);
}

static bool can_go_on(job *j) {
    return !j->samples.stream || !ferror(j->samples.stream) || outfile_check(&j->samples, &j->why);
}

static bool generate(job *j, int count, char **commands) {
    uint64_t fields = 4;
    if (j->asked.fields &&
        !flag_number("--fields", j->asked.fields, 1, MAX_FIELDS, &fields, &j->why))
        return false;
    j->source = source_new();
    for (int i = 0; i < count; i++) {
        const char *words[MOST_WORDS];
        int word_count = split_words(commands[i], words);
        if (!source_command(j->source, word_count, words, ".", &j->why))
            return false;
    }
    int16_t mv[BLOCK_SAMPLES];
    uint64_t left = (uint64_t)llround((double)fields * source_field_clocks(j->source));
    for (size_t part; left; left -= part) {
        part = left < BLOCK_SAMPLES ? left : BLOCK_SAMPLES;
        source_render(j->source, mv, part);
        deliver(j, mv, part);
        if (!can_go_on(j))
            return false;
    }
    return true;
}

static bool play(job *j) {
    j->input = video_file_open(j->asked.in, j->asked.format, &j->why);
    if (!j->input)
        return false;
    int16_t mv[BLOCK_SAMPLES];
    for (size_t part = BLOCK_SAMPLES; part == BLOCK_SAMPLES;) {
        if (!video_file_read_some(j->input, mv, &part, &j->why) || !can_go_on(j))
            return false;
        deliver(j, mv, part);
    }
    return true;
}

static bool draw(job *j) {
    picture *image = allocate(1, sizeof *image);
    bool ok = monitor_picture(j->tv, image, &j->why) &&
              picture_write_png(image, j->image.stream, &j->why) &&
              outfile_check(&j->image, &j->why);
    free(image);
    return ok;
}

static bool run(job *j, int count, char **commands) {
    return measure(j, false) &&
           (!j->asked.out || outfile_open(&j->samples, j->asked.out, ".mv", &j->why)) &&
           (!j->asked.png || outfile_open(&j->image, j->asked.png, ".png", &j->why)) &&
           (j->asked.in ? play(j) : generate(j, count, commands)) && (!j->asked.png || draw(j)) &&
           measure(j, true) && outfile_commit(&j->samples, &j->why) &&
           outfile_commit(&j->image, &j->why);
}

bool run_signal(const signal_options *options, int count, char **commands, problem *why) {
    job j = {.asked = *options, .tv = monitor_new()};
    bool ok = run(&j, count, commands);
    outfile_discard(&j.samples);
    outfile_discard(&j.image);
    video_file_close(j.input);
    source_free(j.source);
    monitor_free(j.tv);
    *why = j.why;
    return ok;
}
