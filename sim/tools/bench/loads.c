#include "tools/bench/loads.h"

#include "base/error.h"
#include "lc747xx.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    TEXT,
    OVERLAY,
    SLICER
};

const char *load_name(unsigned load) {
    static const char *const names[BENCH_LOADS] = {"text", "overlay", "slicer"};
    return names[load];
}

/* A page header on every teletext line of both fields, which keeps the slicer as busy as it gets.
 */
static void write_teletext(FILE *out) {
    enum {
        FIRST = 7,
        LAST = 22,
        SECOND_FIELD = 313
    };
    for (int line = FIRST; line <= LAST; line++)
        for (int offset = 0; offset <= SECOND_FIELD; offset += SECOND_FIELD)
            fprintf(out, "video packet %d 02 15 15 15 15 15 15 15 15 15 C2 45 CE 43 C8\n",
                    line + offset);
}

char *load_vector(unsigned load, unsigned fields) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        abort();
    if (load != TEXT)
        fputs("video pal bars\nvideo noise 30\n", out);
    if (load == SLICER)
        write_teletext(out);
    fprintf(out, "reset\nsend %s A0 48 B0 23 C0 21 F6 04\n", load == TEXT ? "DD 03" : "DC 00");
    for (int row = 0; row < (load == SLICER ? 1 : OSD_ROWS); row++)
        fprintf(out, "text %d 0 \"The quick brown fox 0123\"\n", row);
    for (unsigned field = 1; field <= fields; field++)
        fprintf(out, "%swait until %u ms\n", load == SLICER ? "read 9\n" : "", 20 * field);
    fclose(out);
    return text;
}
