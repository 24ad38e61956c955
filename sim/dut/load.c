#include "dut/load.h"

#include "base/claims.h"
#include "base/digest.h"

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

unsigned dut_chips(const dut_kind *kind) {
    (void)kind; /* every kind is an osd_core */
    return (1U << OSD_TYPES) - 1;
}

bool dut_can_run(const dut_kind *kind, const osd_desc *wanted, problem *why) {
    return dut_chips(kind) >> wanted->type & 1 ||
           fail(why, "the design is no %s", osd_type_name(wanted->type));
}

uint64_t dut_digest(const dut_kind *kind) {
    uint64_t digest = DIGEST_START;
    bool inside = kind->run == dut_model.run || kind->run == osd_dut.run;
    digest_text(&digest, inside ? kind->path : "file");
    digest_file(&digest, inside ? "/proc/self/exe" : kind->path);
    return digest;
}
