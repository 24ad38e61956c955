#include "dut/load.h"

#include "base/claims.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool dut_load(dut_kind *kind, const char *path, problem *why) {
    if (!path || strcmp(path, "model") == 0) {
        *kind = path ? dut_model : osd_dut;
        return true;
    }
    if (!claim_input(path, why))
        return false;
    char *whole = realpath(path, NULL); /* dlopen would search the system for a bare name */
    if (!whole)
        return fail_at(why, path, 0, "cannot read: %s", strerror(errno));
    const char *extension = strrchr(path, '.');
    bool icarus = extension && strcmp(extension, ".vvp") == 0;
    void *library = icarus ? NULL : dlopen(whole, RTLD_NOW | RTLD_LOCAL);
    free(whole);
    if (icarus) {
        *kind = dut_icarus(path);
        return true;
    }
    const dut_kind *found = library ? dlsym(library, "osd_dut") : NULL;
    if (!found)
        return fail_at(why, path, 0, "not a plug-in from `make dut DUT=path`: %s", dlerror());
    *kind = *found;
    kind->path = path;
    return true;
}
