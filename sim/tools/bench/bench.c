#include "tools/bench/bench.h"

#include "base/flags.h"
#include "base/json.h"
#include "base/median.h"
#include "design/load.h"
#include "run/progress.h"
#include "tools/bench/loads.h"
#include "tools/random/shrink.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum {
    LOCKSTEP,
    BARE_RTL, /* next in time to the lockstep, since their ratio matters most */
    ONE_THREAD,
    MODEL,
    CXXRTL,
    ICARUS,
    ENGINES
};
enum {
    MAX_ROUNDS = 99,
    MAX_FIELDS = 20,
    MAX_PRINTED_FIELDS = 100000,
    BLOCK = 1024,
    /* The slow simulators get only the start of a load: a second or two each. */
    ICARUS_CLOCKS = 40 * BLOCK,
    CXXRTL_CLOCKS = 400 * BLOCK
};
_Static_assert(CXXRTL_CLOCKS <= OSD_CLOCK_HZ / 50, "the shortest load is one field");

static const struct {
    const char *key, *title;
} engines[ENGINES] = {{"lockstep", "lockstep"},
                      {"bare_rtl", "bare Verilator"},
                      {"one_thread", "lockstep, one thread"},
                      {"model", "model alone"},
                      {"cxxrtl", "bare CXXRTL"},
                      {"icarus", "Icarus"}};

typedef struct {
    double median, least, most;
} spread;

typedef struct {
    uint64_t rounds, fields;
    font glyphs;
    dut_kind kinds[ENGINES]; /* `open` is NULL for one that was not asked for */
    spread hertz[BENCH_LOADS][ENGINES];
    spread ratio[BENCH_LOADS][ENGINES]; /* of the lockstep's rate to the engine's */

    /* The load being timed. */
    char *vector;
    osd_desc desc;
    GArray *pins; /* of each clock */
} benchmark;

static void keep_pins(void *context, const lockstep *from, uint64_t first, const record *records,
                      size_t count) {
    benchmark *b = context;
    b->desc = lockstep_model(from)->desc;
    b->desc.font = (const uint16_t(*)[OSD_GLYPH_ROWS])b->glyphs.rows;
    g_array_set_size(b->pins, (unsigned)first);
    for (size_t i = 0; i < count; i++)
        g_array_append_val(b->pins, records[i].in);
}

/* Everything counts: reading the vector, power-on, making the video, and the comparison. */
static bool time_lockstep(benchmark *b, bool one_thread, observer *observe, double *hertz,
                          problem *why) {
    session_setup setup = {.kind = &b->kinds[BARE_RTL],
                           .glyphs = &b->glyphs,
                           .one_thread = one_thread,
                           .observe = observe,
                           .context = b};
    verdict v;
    double start = seconds_now();
    bool good = run_text(&setup, b->vector, "bench", OSD_TYPES, &v, why) &&
                (!verdict_failed(&v) || fail(why, "osdsim: the benchmark's load has a mismatch"));
    *hertz = (double)v.clocks / (seconds_now() - start);
    verdict_free(&v);
    return good;
}

/* Only the clocks count, from inputs that lie ready in memory. */
static bool time_alone(benchmark *b, size_t engine, double *hertz, problem *why) {
    static record records[BLOCK];
    const dut_kind *kind = &b->kinds[engine];
    size_t clocks = engine == CXXRTL ? CXXRTL_CLOCKS : b->pins->len;
    const uint32_t *pins = (const uint32_t *)b->pins->data;
    void *dut = kind->open(kind, &b->desc, 1);
    if (!dut)
        return fail_at(why, kind->path, 0, "cannot start its simulator");
    bool good = true;
    double start = seconds_now();
    if (kind->spin)
        kind->spin(dut, pins, clocks);
    for (size_t at = 0; !kind->spin && good && at < ICARUS_CLOCKS; at += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++)
            records[i].in = pins[at + i];
        good = kind->run(dut, records, BLOCK);
        start = at == 0 ? seconds_now() : start; /* the first block waits for it to start */
    }
    *hertz = (double)(kind->spin ? clocks : ICARUS_CLOCKS - BLOCK) / (seconds_now() - start);
    kind->close(dut);
    return good || fail_at(why, kind->path, 0, "its simulator stopped");
}

static spread spread_of(double *values, size_t count) {
    double upper_middle = median(values, count);
    return (spread){(values[(count - 1) / 2] + upper_middle) / 2, values[0], values[count - 1]};
}

static bool timed(const benchmark *b, size_t engine) {
    return engine == LOCKSTEP || engine == ONE_THREAD || b->kinds[engine].open;
}

/* A shared machine's speed drifts by the second. So the engines take turns, and each ratio is taken
 * within its round. */
static bool time_load(benchmark *b, unsigned load, problem *why) {
    double unused = 0, hertz[ENGINES][MAX_ROUNDS] = {{0}}, ratio[ENGINES][MAX_ROUNDS] = {{0}};
    b->vector = load_vector(load, (unsigned)b->fields);
    bool good = time_lockstep(b, false, keep_pins, &unused, why);
    for (size_t round = 0; round < b->rounds; round++)
        for (size_t e = 0; good && e < ENGINES; e++)
            if (timed(b, e)) {
                good = b->kinds[e].open
                           ? time_alone(b, e, &hertz[e][round], why)
                           : time_lockstep(b, e == ONE_THREAD, NULL, &hertz[e][round], why);
                ratio[e][round] = good ? hertz[LOCKSTEP][round] / hertz[e][round] : 0;
            }
    for (size_t e = 0; e < ENGINES; e++) {
        b->hertz[load][e] = spread_of(hertz[e], b->rounds);
        b->ratio[load][e] = spread_of(ratio[e], b->rounds);
    }
    free(b->vector);
    return good;
}

static void print_load(const benchmark *b, unsigned load) {
    printf("%s: the lockstep runs at %.2f of real time\n  %-22s %10s %19s %14s %17s\n",
           load_name(load), b->hertz[load][LOCKSTEP].median / OSD_CLOCK_HZ, "", "M clocks/s",
           "least to most", "lockstep / it", "least to most");
    for (size_t e = 0; e < ENGINES; e++) {
        spread hertz = b->hertz[load][e], ratio = b->ratio[load][e];
        if (timed(b, e))
            printf("  %-22s %10.3f %8.3f to %7.3f %14.2f %7.2f to %6.2f\n", engines[e].title,
                   hertz.median / 1e6, hertz.least / 1e6, hertz.most / 1e6, ratio.median,
                   ratio.least, ratio.most);
    }
    fflush(stdout);
}

static json_t *medians_of(const benchmark *b, unsigned load) {
    json_t *medians = json_object();
    for (size_t e = 0; e < ENGINES; e++) {
        g_autofree char *key = g_strconcat(engines[e].key, "_hz", NULL);
        if (timed(b, e))
            json_object_set_new(medians, key, json_integer(llround(b->hertz[load][e].median)));
    }
    return medians;
}

static void write_json(const benchmark *b, FILE *out) {
    json_t *all = medians_of(b, 0), *loads = json_array();
    for (unsigned load = 0; load < BENCH_LOADS; load++) {
        json_t *ranges = json_object(), *ratios = json_object();
        for (size_t e = 0; e < ENGINES; e++) {
            const spread hertz = b->hertz[load][e];
            if (!timed(b, e))
                continue;
            json_object_set_new(ranges, engines[e].key,
                                json_pack("[II]", llround(hertz.least), llround(hertz.most)));
            json_object_set_new(ratios, engines[e].key, json_real(b->ratio[load][e].median));
        }
        json_t *figures = json_pack("{ss so so}", "name", load_name(load), "range_hz", ranges,
                                    "lockstep_ratio", ratios);
        json_object_update_new(figures, medians_of(b, load));
        json_array_append_new(loads, figures);
    }
    json_object_set_new(all, "loads", loads);
    json_write(out, all);
}

bool print_load_vector(const char *name, const char *fields, problem *why) {
    uint64_t count = 0;
    if (!flag_number("--fields", fields, 1, MAX_PRINTED_FIELDS, &count, why))
        return false;
    for (unsigned load = 0; load < BENCH_LOADS; load++)
        if (strcasecmp(name, load_name(load)) == 0) {
            char *vector = load_vector(load, (unsigned)count);
            fputs(vector, stdout);
            free(vector);
            return true;
        }
    return fail(why, "osdsim: --print takes text, overlay or slicer, not '%s'", name);
}

bool run_benchmark(const bench_options *o, problem *why) {
    benchmark *b = allocate(1, sizeof *b);
    b->kinds[MODEL] = dut_model;
    b->pins = g_array_new(false, false, sizeof(uint32_t));
    font_default(&b->glyphs);
    outfile json = {0};
    bool good = flag_number("--rounds", o->rounds, 1, MAX_ROUNDS, &b->rounds, why) &&
                flag_number("--fields", o->fields, 1, MAX_FIELDS, &b->fields, why) &&
                dut_load(&b->kinds[BARE_RTL], NULL, why) &&
                (!o->icarus || dut_load(&b->kinds[ICARUS], o->icarus, why)) &&
                (!o->cxxrtl || dut_load(&b->kinds[CXXRTL], o->cxxrtl, why)) &&
                (!o->json || outfile_open(&json, o->json, ".json", why));
    for (unsigned load = 0; good && load < BENCH_LOADS; load++) {
        good = time_load(b, load, why);
        progress_clear();
        if (good && json.stream != stdout)
            print_load(b, load);
    }
    if (good && json.stream)
        write_json(b, json.stream);
    good = good && outfile_commit(&json, why);
    outfile_discard(&json);
    g_array_unref(b->pins);
    free(b);
    return good;
}
