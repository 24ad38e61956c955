#include "trace/rerun.h"

#include "design/guard.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

struct rerun {
    const dut_kind *kind;
    void *dut;
    GString *text;
};

static void keep_text(void *context, const char *text, size_t size) {
    rerun *r = context;
    g_string_append_len(r->text, text, (gssize)size);
}

bool can_rerun(const dut_kind *kind) {
    return kind->design && kind->design->tracer;
}

rerun *rerun_start(const run_origin *origin, uint64_t clock, problem *why) {
    if (!can_rerun(origin->kind)) {
        fail(why, "this design has no traced build; give --dut its source, or build it without "
                  "--ports-only");
        return NULL;
    }
    dut_design *design = origin->kind->design;
    rerun *r = allocate(1, sizeof *r);
    r->kind = origin->kind;
    r->text = g_string_new(NULL);
    r->dut = guard_open_quietly(design, &design->tracer->kind, origin->desc, origin->seed);
    if (!tape_play(origin->inputs, clock, r->kind, r->dut, why) ||
        (!guard_inner(r->dut) && !fail(why, "the design stopped at power-on"))) {
        rerun_free(r);
        return NULL;
    }
    design->tracer->start(guard_inner(r->dut), keep_text, r);
    return r;
}

bool rerun_step(rerun *r, const record *original) {
    record again = {.in = original->in};
    g_string_truncate(r->text, 0);
    return r->kind->run(r->dut, &again, 1) && again.out == original->out &&
           (!r->kind->observed ||
            (again.probe == original->probe && again.cell == original->cell &&
             memcmp(again.registers, original->registers, sizeof again.registers) == 0));
}

void rerun_free(rerun *r) {
    if (!r)
        return;
    r->kind->close(r->dut);
    g_string_free(r->text, true);
    free(r);
}

char *rerun_text(rerun *r) {
    return r->text->str;
}
