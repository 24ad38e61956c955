#include "tools/random/campaign.h"

#include "base/json.h"
#include "design/load.h"
#include "design/options.h"
#include "run/files.h"
#include "run/run.h"
#include "tools/random/coverage.h"
#include "tools/random/generate.h"
#include "tools/random/shrink.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Most runs from power-on are short, which keeps shrinking quick; a few reach slow blinking. */
    SHORT_RUN_FIELDS = 6,
    LONG_RUN_FIELDS = 70,
    LONG_RUN_EVERY = 40,
    MAX_FIELDS = 100000000
};

typedef struct {
    campaign_options asked;
    osd_type chip;
    dut_kind kind;
    font glyphs;
    session_setup setup;
    outfile saved;
} settings;

static bool prepare(settings *s, problem *why) {
    font_default(&s->glyphs);
    if (s->asked.run.font && !font_load(&s->glyphs, s->asked.run.font, why))
        return false;
    if (!dut_choose(&s->kind, s->asked.run.dut, &s->asked.run.design, s->asked.run.chip, why))
        return false;
    s->chip = dut_only_chip(&s->kind);
    s->setup = (session_setup){.kind = &s->kind,
                               .glyphs = &s->glyphs,
                               .tolerant = s->asked.run.tolerant != NULL,
                               .one_thread = s->asked.run.one_thread != NULL,
                               .power_on_seed = 1};
    return (!s->asked.run.chip || flag_chip(s->asked.run.chip, &s->chip, why)) &&
           (!s->asked.save || outfile_open(&s->saved, s->asked.save, ".vec", why));
}

/* Saves the failure, and runs what was saved for its report and trace. */
static int keep_failure(settings *s, const char *text, const char *name) {
    char path[PATH_MAX];
    leftover_path(path, s->asked.run.traces, name,
                  s->asked.no_shrink ? "failed.vec" : "shrunk.vec");
    problem why;
    char *kept = NULL;
    bool good = (s->asked.save || outfile_open(&s->saved, path, ".vec", &why)) &&
                (kept = s->asked.no_shrink ? copy_text(text)
                                           : shrunk_text(&s->setup, text, name, s->chip, &why));
    bool is_file = s->saved.target != NULL;
    if (good)
        fputs(kept, s->saved.stream);
    good = good && outfile_commit(&s->saved, &why);
    made_vector saved = {.name = s->asked.save ? s->asked.save : path};
    if (good && is_file && (saved.stream = fmemopen(kept, strlen(kept), "r"))) {
        fprintf(message_stream(), "saved %s\n", saved.name);
        run_made_vector(&(run_options){.dut = s->asked.run.dut,
                                       .design = s->asked.run.design,
                                       .chip = s->asked.run.chip,
                                       .traces = s->asked.run.traces,
                                       .font = s->asked.run.font,
                                       .tolerant = s->asked.run.tolerant},
                        &saved);
    }
    free(kept);
    return good ? EXIT_FAIL : report_problem(&why);
}

typedef struct {
    uint64_t seed, fields, clocks, runs;
    char *failed; /* the text of the vector that failed */
    bool mismatched, checked;
    uint64_t watched[INSTRUMENTS];
    coverage *reached;
} campaign;

/* A chip top has its own. The plain rules are the model's, so they stay. */
static void drop_options(char *text) {
    static const char kept[] = "\noption plain-rules";
    for (char *line = text; (line = strstr(line, "\noption ")); line++)
        if (strncmp(line, kept, strlen(kept)) != 0)
            line[1] = '#';
}

static bool run_campaign(settings *s, campaign *c, problem *why) {
    rng seeds = {c->seed};
    s->setup.observe = coverage_observe;
    s->setup.context = c->reached;
    for (uint64_t left = c->fields; left > 0 && !c->failed; c->runs++) {
        unsigned fields = (c->runs + 1) % LONG_RUN_EVERY ? SHORT_RUN_FIELDS : LONG_RUN_FIELDS;
        fields = left < fields ? (unsigned)left : fields;
        left -= fields;
        char *text = NULL;
        size_t size = 0;
        FILE *out = open_memstream(&text, &size);
        if (!out)
            return fail(why, "osdsim: out of memory");
        osd_type chip =
            s->chip != OSD_TYPES ? s->chip : (osd_type)((c->seed + c->runs) % OSD_TYPES);
        (s->asked.run.tolerant ? random_legal_vector : random_vector)(out, rng_next(&seeds), chip,
                                                                      fields);
        fclose(out);
        if (dut_is_fixed(&s->kind))
            drop_options(text);
        verdict v;
        bool good = run_text(&s->setup, text, "random", chip, &v, why);
        c->clocks += v.clocks;
        for (instrument i = 0; i < INSTRUMENTS; i++)
            c->watched[i] += v.watched[i];
        c->mismatched = v.mismatched;
        c->checked |= verdict_passed(&v);
        if (good && verdict_failed(&v))
            c->failed = text;
        else
            free(text);
        verdict_free(&v);
        if (!good)
            return false;
    }
    return true;
}

static void write_json(FILE *out, const campaign *c) {
    unsigned hit = 0, bins = 0;
    coverage_count(c->reached, &hit, &bins);
    /* jansson's integers have 63 bits. */
    json_t *seed = c->seed > INT64_MAX ? json_sprintf("%" PRIu64, c->seed) : count_value(c->seed);
    json_write(out, json_pack("{sb so si so so si si}", "pass", c->checked && !c->failed, "clocks",
                              count_value(c->clocks), "mismatches", c->mismatched, "seed", seed,
                              "runs", count_value(c->runs), "bins_hit", hit, "bins", bins));
}

static void print_reach(const settings *s, const campaign *c) {
    for (instrument i = 0; i < INSTRUMENTS; i++)
        fprintf(message_stream(), "%s %" PRIu64 " %s%s", i ? "," : "watched", c->watched[i],
                instrument_units[i], i + 1 < INSTRUMENTS ? "" : "\n");
    if (!s->asked.run.tolerant)
        coverage_print(c->reached, message_stream(), s->asked.missed != NULL);
}

static void print_verdict(const settings *s, const campaign *c) {
    fprintf(message_stream(),
            "%s seed %" PRIu64 ": %s %" PRIu64 " clocks, in %" PRIu64 " run%s from power-on\n",
            c->failed    ? "FAIL"
            : c->checked ? "PASS"
                         : "NOTHING CHECKED on",
            c->seed,
            c->mismatched           ? "a mismatch after"
            : c->failed             ? "a fault after"
            : s->asked.run.tolerant ? "no fault in"
                                    : "no mismatch in",
            c->clocks, c->runs, c->runs == 1 ? "" : "s");
}

int run_random(const campaign_options *options) {
    settings s = {.asked = *options};
    campaign c = {0};
    outfile json = {0};
    problem why;
    if (!flag_number("--seed", s.asked.seed, 0, UINT64_MAX, &c.seed, &why) ||
        !flag_number("--fields", s.asked.fields, 1, MAX_FIELDS, &c.fields, &why) ||
        !prepare(&s, &why) ||
        (s.asked.run.json && !outfile_open(&json, s.asked.run.json, ".json", &why))) {
        outfile_discard(&s.saved);
        return report_problem(&why);
    }

    c.reached = coverage_new(s.chip == OSD_TYPES ? (1U << OSD_TYPES) - 1 : 1U << s.chip);
    bool good = run_campaign(&s, &c, &why);
    if (good && !c.failed)
        print_reach(&s, &c);
    if (good && json.stream)
        write_json(json.stream, &c);
    good = good && outfile_commit(&json, &why);
    outfile_discard(&json);
    if (!c.mismatched) /* shrinking goes by the clock of a mismatch */
        s.asked.no_shrink = "";
    char name[48];
    snprintf(name, sizeof name, "random-%" PRIu64, c.seed);
    int status = !good       ? report_problem(&why)
                 : c.failed  ? keep_failure(&s, c.failed, name)
                 : c.checked ? EXIT_PASS
                             : EXIT_FAIL;
    if (status != EXIT_BAD_INPUT)
        print_verdict(&s, &c);
    outfile_discard(&s.saved);
    free(c.failed);
    free(c.reached);
    return status;
}

int run_shrinking(const campaign_options *options, const char *path) {
    settings s = {.asked = *options};
    problem why;
    char *text = NULL;
    bool good = (text = read_vector_text(path, &why)) && prepare(&s, &why);
    int status = good ? keep_failure(&s, text, path) : report_problem(&why);
    outfile_discard(&s.saved);
    free(text);
    return status;
}
