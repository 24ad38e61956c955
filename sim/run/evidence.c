#include "run/evidence.h"

#include "design/load.h"
#include "formats/picture.h"
#include "trace/beam.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

struct evidence {
    session_setup *setup;
    const lockstep *step;
    run_origin origin;
    beam *screen;
    uint64_t clocks; /* fed so far */
};

evidence *evidence_new(session_setup *setup, const rig *r, uint32_t seed) {
    evidence *e = allocate(1, sizeof *e);
    bool may_mismatch = setup->mismatch_path && !setup->tolerant && !dut_as_model(r->kind, r->dut);
    bool may_rerun = (may_mismatch || setup->trace) && can_rerun(r->kind);
    *e = (evidence){.setup = setup,
                    .step = r->step,
                    .origin = {r->kind, &r->desc, seed, may_rerun ? tape_new() : NULL},
                    .screen = may_mismatch ? beam_new() : NULL};
    if (setup->trace)
        trace_show_inside(setup->trace, &e->origin);
    return e;
}

void evidence_feed(evidence *e, const lockstep *from, uint64_t first, const record *records,
                   size_t count) {
    if (e->origin.inputs)
        tape_record(e->origin.inputs, records, count);
    if (e->screen)
        beam_feed(e->screen, records, count);
    e->clocks = first + count;
    if (e->setup->trace)
        window_feed(&e->setup->window, e->setup->trace, from, first, records, count);
}

static void leave_trace(const evidence *e, const mismatch *m, trace *same) {
    problem why;
    const char *path = e->setup->mismatch_path;
    trace *t = trace_open(path, e->origin.desc->type, true, &why);
    if (t && !same) {
        trace_show_inside(t, &e->origin);
        trace_mismatch(t, e->step, m);
    }
    if (t && trace_finish_as(t, same ? same : t, &why) && trace_commit(t, &why))
        fprintf(stderr, "  trace: %s, with its .gtkw for GTKWave\n", path);
    else
        fprintf(stderr, "  no trace: %s\n", why.text);
    trace_free(t);
}

static void leave_picture(const evidence *e, const mismatch *m, picture *image) {
    beam_feed(e->screen, &m->expected[0], 1); /* the design's own position may be the wrong thing */
    beam_draw(e->screen, &m->model, image);
    const char *trace_path = e->setup->mismatch_path;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*spng", (int)(strlen(trace_path) - strlen("fst")), trace_path);
    picture_leave(image, path, "picture");
}

void evidence_leave(evidence *e, const mismatch *m, verdict *v) {
    session_setup *setup = e->setup;
    if (setup->trace && window_holds_mismatch(&setup->window, m->clock))
        trace_mismatch(setup->trace, e->step, m);
    if (!setup->mismatch_path)
        return;
    leave_trace(e, m, setup->window.from == FROM_MISMATCH ? setup->trace : NULL);
    leave_picture(e, m, v->so_far = allocate(1, sizeof *v->so_far));
}

void evidence_free(evidence *e) {
    trace *t = e->setup->trace;
    if (t) {
        trace_show_inside(t, NULL);
        if (trace_is_empty(t))
            window_print_choices(&e->setup->window, e->clocks, stderr);
    }
    tape_free(e->origin.inputs);
    free(e->screen);
    free(e);
}
