/* The font formats, for font.c to choose from. */
#ifndef SIM_FORMATS_FONT_FORMATS_H
#define SIM_FORMATS_FONT_FORMATS_H

#include "base/lines.h"
#include "formats/font/font.h"

/* A text file on its way into a font. */
typedef struct {
    line_reader lines;
    char *text; /* the current line without the blanks around it; NULL at the end of the file */
    font *out;
    font_facts *facts;
    problem *why;
} font_text;

/* Moves to the next line that is neither empty nor a comment. False on an error. */
bool font_next_line(font_text *in);
#define FONT_FAIL(in, ...) fail_at((in)->why, (in)->lines.name, (in)->lines.number, __VA_ARGS__)

/* `starts` tells a format by its first line, where `read` then begins. */
bool mcm_starts(const char *line);
bool mcm_read(font_text *in);
bool art_starts(const char *line);
bool art_read(font_text *in);
bool hex_starts(const char *line);
bool hex_read(font_text *in);
bool sheet_read(font *out, font_facts *facts, FILE *stream, const char *name, problem *why);

/* A write error stays on the stream, for the caller to find. */
void mcm_write(const font *f, unsigned glyphs, FILE *stream);
void art_write(const font *f, unsigned glyphs, FILE *stream);
void hex_write(const font *f, unsigned glyphs, FILE *stream);
void sheet_write(const font *f, unsigned glyphs, FILE *stream);

#endif
