/* `osdsim random`, and `osdsim shrink` for a failing vector from anywhere else. */
#include "base/flags.h"
#include "cli/commands.h"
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
    run_options run; /* chip, dut, traces, json and one_thread */
    const char *seed, *fields, *save, *missed, *no_shrink;
    osd_type chip;
    dut_kind kind;
    font glyphs;
    session_setup setup;
    outfile saved;
} settings;

static bool prepare(settings *s, problem *why) {
    font_default(&s->glyphs);
    if (s->run.font && !font_load(&s->glyphs, s->run.font, why))
        return false;
    if (!dut_choose(&s->kind, s->run.dut, &s->run.design, s->run.chip, why))
        return false;
    s->chip = dut_only_chip(&s->kind);
    s->setup = (session_setup){.kind = &s->kind,
                               .glyphs = &s->glyphs,
                               .tolerant = s->run.tolerant != NULL,
                               .one_thread = s->run.one_thread != NULL,
                               .power_on_seed = 1};
    return (!s->run.chip || flag_chip(s->run.chip, &s->chip, why)) &&
           (!s->save || outfile_open(&s->saved, s->save, ".vec", why));
}

/* Saves the failure, and runs what was saved for its report and trace. */
static int keep_failure(settings *s, const char *text, const char *name) {
    char path[PATH_MAX];
    leftover_path(path, s->run.traces, name, s->no_shrink ? "failed.vec" : "shrunk.vec");
    problem why;
    char *kept = NULL;
    bool good =
        (s->save || outfile_open(&s->saved, path, ".vec", &why)) &&
        (kept = s->no_shrink ? copy_text(text) : shrunk_text(&s->setup, text, name, s->chip, &why));
    bool is_file = s->saved.target != NULL;
    if (good)
        fputs(kept, s->saved.stream);
    good = good && outfile_commit(&s->saved, &why);
    made_vector saved = {.name = s->save ? s->save : path};
    if (good && is_file && (saved.stream = fmemopen(kept, strlen(kept), "r"))) {
        fprintf(message_stream(), "saved %s\n", saved.name);
        run_made_vector(&(run_options){.dut = s->run.dut,
                                       .design = s->run.design,
                                       .chip = s->run.chip,
                                       .traces = s->run.traces,
                                       .font = s->run.font,
                                       .tolerant = s->run.tolerant},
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

/* A chip top has its own. */
static void drop_options(char *text) {
    for (char *line = text; (line = strstr(line, "\noption ")); line++)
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
        (s->run.tolerant ? random_legal_vector : random_vector)(out, rng_next(&seeds), chip,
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
    fprintf(out,
            "{\"pass\": %s, \"clocks\": %" PRIu64 ", \"mismatches\": %d, \"seed\": %" PRIu64
            ", \"runs\": %" PRIu64 ", \"bins_hit\": %u, \"bins\": %u}\n",
            c->checked && !c->failed ? "true" : "false", c->clocks, c->mismatched, c->seed, c->runs,
            hit, bins);
}

static void print_reach(const settings *s, const campaign *c) {
    for (instrument i = 0; i < INSTRUMENTS; i++)
        fprintf(message_stream(), "%s %" PRIu64 " %s%s", i ? "," : "watched", c->watched[i],
                instrument_units[i], i + 1 < INSTRUMENTS ? "" : "\n");
    if (!s->run.tolerant)
        coverage_print(c->reached, message_stream(), s->missed != NULL);
}

static void print_verdict(const settings *s, const campaign *c) {
    fprintf(message_stream(),
            "%s seed %" PRIu64 ": %s %" PRIu64 " clocks, in %" PRIu64 " run%s from power-on\n",
            c->failed    ? "FAIL"
            : c->checked ? "PASS"
                         : "NOTHING CHECKED on",
            c->seed,
            c->mismatched     ? "a mismatch after"
            : c->failed       ? "a fault after"
            : s->run.tolerant ? "no fault in"
                              : "no mismatch in",
            c->clocks, c->runs, c->runs == 1 ? "" : "s");
}

int random_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim random --seed N --fields N [OPTIONS]";
    settings s = {.seed = "1", .fields = "60"};
    const flag flags[] = {
        {"--seed", "N", &s.seed, "the same seed gives the same run (1)"},
        {"--fields", "N", &s.fields, "how long to run (60)"},
        {"--chip", "NAME", &s.run.chip, "one chip, not all three in turn"},
        {"--dut", "DESIGN", &s.run.dut,
         "in place of our core: Verilog, VHDL, a plug-in or a .vvp file"},
        {"--save", "F.vec", &s.save, "where a failure goes (build/random-SEED-shrunk.vec)"},
        {"--traces", "FOLDER", &s.run.traces, "where it leaves its trace (build/ or here)"},
        {"--tolerant", NULL, &s.run.tolerant, "legal traffic alone, judged by the instruments"},
        {"--font", "F.mcm", &s.run.font, "what a design with its own ROM holds"},
        {"--no-shrink", NULL, &s.no_shrink, "save a failure at full length"},
        {"--missed", NULL, &s.missed, "list the coverage bins that were not reached"},
        {"--json", "F.json", &s.run.json, "the verdict"},
        {"--one-thread", NULL, &s.run.one_thread, "keep the model on the same thread"},
        {NULL, NULL, NULL, NULL}};
    campaign c = {0};
    outfile json = {0};
    problem why;
    if (!flags_parse(&argc, argv, usage,
                     (const flag *const[]){flags, dut_flags(&s.run.design), NULL}, &why) ||
        (argc > 0 && !fail(&why, "osdsim: unexpected '%s'\n%s", argv[0], usage)) ||
        !flag_number("--seed", s.seed, 0, UINT64_MAX, &c.seed, &why) ||
        !flag_number("--fields", s.fields, 1, MAX_FIELDS, &c.fields, &why) || !prepare(&s, &why) ||
        (s.run.json && !outfile_open(&json, s.run.json, ".json", &why))) {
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
        s.no_shrink = "";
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

int shrink_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim shrink FILE.vec [OPTIONS]";
    settings s = {0};
    const flag flags[] = {
        {"--chip", "NAME", &s.run.chip, "in place of the vector's"},
        {"--dut", "DESIGN", &s.run.dut, "in place of our core: a plug-in or a .vvp file"},
        {"--font", "F.mcm", &s.run.font, "what a design with its own ROM holds"},
        {"--save", "F.vec", &s.save, "the short vector (build/FILE-shrunk.vec)"},
        {"--traces", "FOLDER", &s.run.traces, "where it leaves its trace (build/ or here)"},
        {"--one-thread", NULL, &s.run.one_thread, "keep the model on the same thread"},
        {NULL, NULL, NULL, NULL}};
    problem why;
    char *text = NULL;
    bool good = flags_parse(&argc, argv, usage,
                            (const flag *const[]){flags, dut_flags(&s.run.design), NULL}, &why) &&
                (argc == 1 || fail(&why, "osdsim: expected one vector\n%s", usage)) &&
                (text = read_vector_text(argv[0], &why)) && prepare(&s, &why);
    int status = good ? keep_failure(&s, text, argv[0]) : report_problem(&why);
    outfile_discard(&s.saved);
    free(text);
    return status;
}
