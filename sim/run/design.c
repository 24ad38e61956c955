#include "run/design.h"

#include "design/load.h"

#include <string.h>

bool note_stop(const rig *r, verdict *v, problem *why) {
    bool bad_input = false;
    const char *cause = dut_stopped(r->kind, r->dut, &bad_input);
    if (!cause || bad_input)
        return (!cause && !r->broken) || fail(why, "%s", cause ? cause : r->why.text);
    verdict_stop(v, cause);
    return true;
}

static bool is_about_text(const verdict *v) {
    for (size_t i = 0; i < v->failure_count; i++)
        if (strstr(v->failures[i].cause, "the text is not on"))
            return true;
    return v->marked || (v->mismatched && strstr(v->first_difference.made_in, "osd_glyph"));
}

void hint_at_font(const rig *r, const verdict *v) {
    if (dut_is_fixed(r->kind) && is_about_text(v) &&
        memcmp(r->desc.font, osd_default_font, sizeof osd_default_font) == 0)
        fputs("  hint: our default font was expected; if the design's ROM holds another, give it "
              "with --font\n",
              stderr);
}
