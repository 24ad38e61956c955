#include "base/statements.h"

#include <stdlib.h>

enum {
    MAX_LINES = 100000
};

bool read_statements(FILE *stream, const char *name, statement_taker *take, void *context,
                     problem *why) {
    line_reader *lines = allocate(1, sizeof *lines);
    words *w = allocate(1, sizeof *w);
    line_status status = LINE_READ;
    problem cause;
    bool ok = true;
    lines_start(lines, stream, name);
    while (ok && (status = lines_next(lines, why)) == LINE_READ) {
        if (lines->number > MAX_LINES)
            ok = fail(&cause, "more lines than the limit of %d", MAX_LINES);
        else
            ok = words_split(w, lines->text, &cause) &&
                 (!words_left(w) || take(w, context, lines->number));
        if (!ok)
            fail_at(why, name, lines->number, "%s", cause.text);
    }
    free(w);
    free(lines);
    return ok && status == LINE_END;
}
