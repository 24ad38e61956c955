/* Converts and rearranges fonts, and recovers a chip's own from frame grabs. Each says what it did.
 */
#ifndef SIM_TOOLS_FONT_COMMANDS_H
#define SIM_TOOLS_FONT_COMMANDS_H

#include "base/error.h"
#include "lc747xx.h"

/* `from` may be "default". */
bool convert_font(const char *from, const char *to, unsigned glyphs, problem *why);
bool arrange_font(const char *from, const char *map_path, const char *to, problem *why);
bool write_font_screen(const char *path, osd_type chip, bool pal, problem *why);
bool recover_font(int count, char **grabs, const char *to, unsigned glyphs, problem *why);

#endif
