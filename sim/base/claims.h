/* The one check that keeps a command from overwriting its own files: no output may be an input or
 * another output, by any spelling or link. open_input and outfile_open claim what they open, in any
 * order, so only a file that is opened in another way needs a call here. */
#ifndef SIM_BASE_CLAIMS_H
#define SIM_BASE_CLAIMS_H

#include "base/error.h"

#include <limits.h>

/* "-" is standard input, or standard output. A device such as /dev/null can be shared. A path that
 * leads nowhere passes, and fails when it is opened. */
bool claim_input(const char *path, problem *why);
bool claim_output(const char *path, problem *why);
void claims_forget(void);

bool is_standard_output(const char *path);

typedef enum {
    LINKS_END_IN_NAME,       /* of a file, which need not exist yet */
    LINKS_END_IN_DESCRIPTOR, /* such as /dev/fd/3 */
    LINKS_BROKEN             /* errno has the cause */
} link_end;

/* Gives the absolute path that writing to `path` would reach. */
link_end follow_links(const char *path, char target[PATH_MAX]);

#endif
