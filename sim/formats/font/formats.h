/* The font formats, for font.c and write.c. */
#ifndef SIM_FORMATS_FONT_FORMATS_H
#define SIM_FORMATS_FONT_FORMATS_H

#include "formats/font/font.h"

enum {
    SHEET_ACROSS = 16, /* glyphs */
    SHEET_WIDTH = SHEET_ACROSS * FONT_COLUMNS,
    /* Of a .mcm file. */
    LINES_PER_GLYPH = 64,
    PIXELS_PER_LINE = 4,
    PIXELS_PER_GLYPH = FONT_ROWS * FONT_COLUMNS
};

/* A text on its way into a font. */
typedef struct {
    char *text; /* the current line without the blanks around it; NULL at the end */
    char *rest; /* after that line; NULL if it has no line ending */
    unsigned long line;
    const char *name;
    font *out;
    font_facts *facts;
    problem *why;
} font_text;

/* Moves to the next line that is neither empty nor a comment. False on an error. */
bool font_next_line(font_text *in);
#define FONT_FAIL(in, ...) fail_at((in)->why, (in)->name, (in)->line, __VA_ARGS__)

/* `starts` tells a format by its first line, where `read` then begins. */
bool mcm_starts(const char *line);
bool mcm_read(font_text *in);
bool art_starts(const char *line);
bool art_read(font_text *in);
bool hex_starts(const char *line);
bool hex_read(font_text *in);

#endif
