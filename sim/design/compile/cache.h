/* The folder that keeps built designs: $OSDSIM_CACHE, or osdsim in the user's cache. */
#ifndef SIM_DESIGN_COMPILE_CACHE_H
#define SIM_DESIGN_COMPILE_CACHE_H

#include "design/compile/tools.h"

#include <stdint.h>

typedef struct {
    const char *folder;
    const char *work; /* an empty folder inside it, which is this build's own */
    GPtrArray *paths;
} cache;

bool cache_open(cache *c, problem *why);
/* Removes the work folder, and the designs that were used longest ago. */
void cache_close(cache *c);

/* These paths last until the close. */
const char *cache_work_file(cache *c, const char *name);
const char *cache_entry(cache *c, const char *kind, uint64_t key, const char *extension);

/* Whether the entry is there. If so, it counts as just used. */
bool cache_has(const char *entry);
/* Moves a finished file into place, so that no other process sees half of it. */
bool cache_keep(const char *made, const char *entry, problem *why);

#endif
