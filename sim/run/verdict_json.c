/* A verdict as --json gives it: docs/osdsim.md. */
#include "run/verdict.h"

json_t *tally_value(const uint64_t outcomes[3]) {
    return json_pack("{so so so}", "held", count_value(outcomes[EXPECT_HELD]), "failed",
                     count_value(outcomes[EXPECT_FAILED]), "skipped",
                     count_value(outcomes[EXPECT_SKIPPED]));
}

json_t *watched_value(const verdict *v) {
    json_t *watched = json_object();
    for (instrument i = 0; i < INSTRUMENTS; i++)
        json_object_set_new(watched, instrument_units[i], count_value(v->watched[i]));
    return watched;
}

static json_t *reason_value(const char *reason) {
    return *reason ? text_value(reason) : json_null();
}

static json_t *mismatch_value(const verdict *v) {
    const difference *d = &v->first_difference;
    if (!v->mismatched)
        return json_null();
    return json_pack("{so so ss so so}", "clock", count_value(v->mismatch_clock), "line",
                     count_value(v->mismatch_line), "signal", d->signal, "rtl",
                     count_value(d->design), "model", count_value(d->model));
}

static json_t *verdict_value(const verdict *v) {
    json_t *clauses = json_array(), *failures = json_array();
    for (size_t i = 0; i < v->clause_count; i++) {
        json_t *clause = json_pack("{so}", "name", text_value(v->clauses[i].name));
        json_object_update_new(clause, tally_value(v->clauses[i].outcomes));
        json_array_append_new(clauses, clause);
    }
    for (size_t i = 0; i < v->failure_count; i++) {
        const failure *f = &v->failures[i];
        json_array_append_new(failures,
                              json_pack("{so so so}", "line", count_value(f->line), "clause",
                                        text_value(f->clause), "cause", text_value(f->cause)));
    }
    json_t *all =
        json_pack("{so ss sb so}", "file", text_value(v->name), "chip", osd_type_name(v->chip),
                  "pass", verdict_passed(v), "clocks", count_value(v->clocks));
    json_object_update_new(all, tally_value(v->outcomes));
    json_object_update_new(
        all, json_pack("{so so so so so so}", "watched", watched_value(v), "mismatch",
                       mismatch_value(v), "stopped", reason_value(v->stopped), "not_applicable",
                       reason_value(v->not_applicable), "clauses", clauses, "failures", failures));
    return all;
}

void verdicts_write_json(FILE *out, const verdict *verdicts, size_t count) {
    uint64_t clocks = 0, mismatches = 0;
    json_t *vectors = json_array();
    for (const verdict *v = verdicts; v < verdicts + count; v++) {
        clocks += v->clocks;
        mismatches += v->mismatched;
        json_array_append_new(vectors, verdict_value(v));
    }
    json_write(out, json_pack("{sb so so so}", "pass", verdicts_pass(verdicts, count), "clocks",
                              count_value(clocks), "mismatches", count_value(mismatches), "vectors",
                              vectors));
}
