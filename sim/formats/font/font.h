/* A font of 256 glyphs of 12 x 18 dots, and the files that hold one. */
#ifndef SIM_FORMATS_FONT_FONT_H
#define SIM_FORMATS_FONT_FONT_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    FONT_GLYPHS = 256,
    FONT_ROWS = 18,
    FONT_COLUMNS = 12,
    FONT_MAX_LINES = 100000 /* of a text file; a .mcm of 512 glyphs has 32,769 */
};

typedef struct {
    uint16_t rows[FONT_GLYPHS][FONT_ROWS]; /* bit 11 is the leftmost dot */
} font;

/* What a file held that a `font` cannot. */
typedef struct {
    unsigned glyphs;         /* how many the file has room for */
    unsigned extra_glyphs;   /* those with dots past code FF */
    unsigned black_pixels;   /* where the file tells black from transparent */
    unsigned grey_pixels;    /* of a PNG sheet: the others that are neither dot nor background */
    unsigned long junk_line; /* where a .mcm goes on after its last whole bank; or 0 */
    char note[80];           /* on how it was read; or empty */
} font_facts;

static inline bool font_dot(const font *f, unsigned code, unsigned row, unsigned column) {
    return f->rows[code][row] >> (FONT_COLUMNS - 1 - column) & 1;
}

static inline void font_set_dot(font *f, unsigned code, unsigned row, unsigned column) {
    f->rows[code][row] |= (uint16_t)(1U << (FONT_COLUMNS - 1 - column));
}

bool font_is_blank(const font *f, unsigned code);

/* The project's own font, rtl/font/default.txt. */
void font_default(font *out);

/* Reads a .mcm file, text art, $readmemh hex or a PNG sheet. The content tells which. */
bool font_read(font *out, font_facts *facts, FILE *stream, const char *name, problem *why);
/* Says on standard error what is doubtful about the first `glyphs` of a font that was read. */
void font_warn(const font *f, const font_facts *facts, unsigned glyphs, const char *name);
/* Opens, reads and warns. */
bool font_load(font *out, const char *path, problem *why);

/* Writes the first `glyphs` (128 or 256) whole or not at all, in the format of the extension. */
bool font_save(const font *f, unsigned glyphs, const char *path, problem *why);

#endif
