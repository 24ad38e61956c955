/* The built-in font. */
#include "formats/font/font.h"

#include <stdlib.h>
#include <string.h>

extern const char font_default_text[]; /* the Makefile makes it from rtl/font/default.txt */

void font_default(font *out) {
    static const char name[] = "rtl/font/default.txt";
    problem why;
    font_facts facts;
    FILE *stream = fmemopen((void *)font_default_text, strlen(font_default_text), "r");
    bool ok = stream ? font_read(out, &facts, stream, name, &why) : fail(&why, "out of memory");
    if (!ok) /* a broken build, which no caller could mend */
        exit(report_problem(&why));
    fclose(stream);
}
