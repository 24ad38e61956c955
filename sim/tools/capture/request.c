#include "tools/capture/request.h"

#include "base/outfile.h"
#include "tools/capture/rows.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool no_room(const replay_request *r, problem *why) {
    return fail_at(why, r->replay.path, 0, "cannot make a temporary file: %s", strerror(errno));
}

/* A run reads its vector twice, so the vector goes to a temporary file first. */
static bool make_vector(replay_request *r, problem *why) {
    outfile saved = {0};
    FILE *vector = r->replay.vector = r->save || r->simulate ? tmpfile() : NULL;
    bool ok = (vector || (!r->save && !r->simulate) || no_room(r, why)) &&
              (!r->save || outfile_open(&saved, r->save, ".vec", why)) && replay(&r->replay, why) &&
              (!vector || (fflush(vector) == 0 && !ferror(vector)) || no_room(r, why));
    if (ok && r->save)
        copy_stream(vector, saved.stream);
    ok = ok && outfile_commit(&saved, why);
    outfile_discard(&saved);
    return ok;
}

static bool prepare_codes(replay_request *r, problem *why) {
    if (r->screens || r->rows)
        r->replay.screens = allocate(1, sizeof *r->replay.screens);
    r->replay.map = r->map_path ? &r->map : NULL;
    return !r->map_path || map_load(&r->map, r->map_path, why);
}

static bool finish_codes(replay_request *r, problem *why) {
    const screens *seen = r->replay.screens;
    if (!seen)
        return true;
    outfile saved = {0};
    r->map.glyphs = seen->glyphs;
    if (r->rows && (!rows_solve(r->rows, seen, &r->map, stderr, &r->conflicts, why) ||
                    (r->save_map && !outfile_open(&saved, r->save_map, ".map", why))))
        return false;
    const code_map *map = r->rows || r->map_path ? &r->map : NULL;
    if (r->screens)
        screens_print(seen, map, stdout);
    if (map)
        screens_tell_known(seen, map, stderr);
    if (saved.stream)
        map_write(&r->map, saved.stream);
    return outfile_commit(&saved, why);
}

int run_replay(replay_request *r, char *const typed[]) {
    problem why;
    bool ok = prepare_codes(r, &why) && make_vector(r, &why) && finish_codes(r, &why);
    int status = ok ? EXIT_PASS : report_problem(&why);
    const char *fault = r->conflicts ? "the typed rows contradict each other" : NULL;
    if (status == EXIT_PASS && r->simulate)
        status = run_made_vector(&r->run,
                                 &(made_vector){r->replay.vector, r->replay.path, typed, fault});
    else if (r->replay.vector)
        fclose(r->replay.vector);
    free(r->replay.screens);
    return status == EXIT_PASS && r->conflicts ? EXIT_FAIL : status;
}
