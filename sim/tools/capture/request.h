/* All that is asked of a capture: a listing, its screens, a vector, and a run of that. */
#ifndef SIM_TOOLS_CAPTURE_REQUEST_H
#define SIM_TOOLS_CAPTURE_REQUEST_H

#include "run/run.h"
#include "tools/capture/replay.h"

typedef struct {
    replay_options replay;
    run_options run;
    const char *save, *screens, *map_path, *rows, *save_map;
    code_map map;
    unsigned conflicts;
    bool simulate;
} replay_request;

/* `typed` is the command's words, ending with NULL. Returns the exit status. */
int run_replay(replay_request *r, char *const typed[]);

#endif
