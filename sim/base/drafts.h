/* The temporary files behind base/outfile.h, and the step that puts them all in place. */
#ifndef SIM_BASE_DRAFTS_H
#define SIM_BASE_DRAFTS_H

#include "base/error.h"

#include <sys/types.h>

typedef struct draft draft;

/* A temporary file beside `target`, to be written through *descriptor. Messages call it `path`.
 * One that is `nameless` vanishes however the process ends, at the price of a copy when it is
 * placed. NULL, with errno, on failure. */
draft *draft_open(const char *path, const char *target, mode_t mode, bool nameless,
                  int *descriptor);
const char *draft_target(const draft *d);
/* Once it is closed: it is to be placed, or never. */
void draft_commit(draft *d);
void draft_discard(draft *d);

/* What a child process left for `target` is to take its place. If it left nothing, the old file is
 * to go. Without `wanted`, the old file stays and the child's goes. */
void draft_adopt(const char *target, bool wanted);
/* This folder is to go if it ends up empty. Name it before the files in it. */
void draft_folder(const char *path);

/* Puts the committed drafts in place: for a parent to adopt, or for good. */
bool drafts_place(bool for_parent, problem *why);
/* Ends all but the open drafts, and with `undo` brings the old files back. True if none is left. */
bool drafts_retire(bool undo);
/* For a child process: the drafts so far are its parent's. */
void drafts_disown(void);
/* Removes the temporary files. A signal handler may call it, on any thread. */
void drafts_abandon(void);

#endif
