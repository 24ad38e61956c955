/* Splits a line of a vector into words, and reads numbers from them. Causes come without a place.
 */
#ifndef SIM_BASE_WORDS_H
#define SIM_BASE_WORDS_H

#include "base/lines.h"

#include <stdint.h>

enum {
    MAX_WORDS = MAX_LINE_BYTES / 2 + 1
};

typedef struct {
    int count, next;
    const char *word[MAX_WORDS];
    bool quoted[MAX_WORDS];
    problem *why;
} words;

/* Cuts `line` up in place. Spaces, tabs, commas and semicolons separate; # starts a comment. */
bool words_split(words *w, char *line, problem *why);

static inline bool words_left(const words *w) {
    return w->next < w->count;
}

/* Takes the next word if it is `keyword`, in any letter case. */
bool take_keyword(words *w, const char *keyword);

/* Each takes the next word, or fails with a cause that names `what` was expected. */
bool take_word(words *w, const char *what, const char **word);
bool take_integer(words *w, const char *what, long long least, long long most, long long *value);
bool take_real(words *w, const char *what, double least, double most, double *value);
bool take_byte(words *w, uint8_t *byte); /* hex: C0, 0xC0, $C0 or C0h */
/* Quoted UTF-8 text, with \\, \" and \xNN, for a chip with that many glyphs. */
bool take_text(words *w, unsigned glyphs, uint8_t *codes, size_t capacity, size_t *count);
bool take_end(words *w);

typedef enum {
    UNIT_CLOCKS,
    UNIT_LINES,
    UNIT_FIELDS
} time_unit;

typedef struct {
    double amount;
    time_unit unit;
} duration;

/* "2 ms" or "2ms". */
bool take_duration(words *w, duration *time);
/* A unit alone, as the duration of one. */
bool take_unit(words *w, duration *time);

#endif
