/* Fonts from and to files. */
#ifndef SIM_FORMATS_FONT_FILE_H
#define SIM_FORMATS_FONT_FILE_H

#include "formats/font/font.h"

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
