/* Shorthand for the tests of the video source and the monitor: words in one string. */
#ifndef SIM_TESTS_VIDEO_RIG_H
#define SIM_TESTS_VIDEO_RIG_H

#include "tv/monitor/monitor.h"
#include "tv/source/source.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAL_LINE = 1728,
    PAL_FIELD = 540000,
    PAL_FRAME = 2 * PAL_FIELD,
    RIG_WORDS = 64
};

static problem rig_problem;

static inline int rig_split(char *text, const char *words[RIG_WORDS]) {
    int count = 0;
    for (char *rest, *word = strtok_r(text, " ", &rest); word && count < RIG_WORDS;
         word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    return count;
}

/* Commands are separated by semicolons. */
static inline bool try_commands(video_source *source, const char *commands) {
    char *text = copy_text(commands), *rest;
    bool ok = true;
    for (char *one = strtok_r(text, ";", &rest); ok && one; one = strtok_r(NULL, ";", &rest)) {
        const char *words[RIG_WORDS];
        ok = source_command(source, rig_split(one, words), words, ".", &rig_problem);
    }
    free(text);
    return ok;
}

static inline video_source *tell(video_source *source, const char *commands) {
    if (!try_commands(source, commands)) {
        puts(rig_problem.text);
        exit(EXIT_FAIL);
    }
    return source;
}

/* The first `count` samples of a new source. */
static inline void generate(const char *commands, int16_t *mv, size_t count) {
    video_source *source = tell(source_new(), commands);
    source_render(source, mv, count);
    source_free(source);
}

/* NAN, which is near no expected value, when the monitor has no answer. */
static inline double ask(monitor *tv, const char *question) {
    char *text = copy_text(question);
    const char *words[RIG_WORDS];
    double value = 0;
    bool ok = monitor_measure(tv, rig_split(text, words), words, &value, &rig_problem);
    free(text);
    return ok ? value : NAN;
}

static inline bool problem_has(const char *part) {
    return strstr(rig_problem.text, part) != NULL;
}

#endif
