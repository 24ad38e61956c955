/* osdsim replay: lists a logic-analyser capture, or runs it as a vector. */
#include "tools/capture/replay.h"
#include "base/claims.h"
#include "base/flags.h"
#include "base/outfile.h"
#include "cli/commands.h"
#include "design/options.h"
#include "run/run.h"
#include "tools/capture/rows.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: osdsim replay CAPTURE [options]\n"
    "CAPTURE is sigrok .sr, DSView .dsl, VCD, or CSV from a logic analyser or an "
    "oscilloscope;\n- is standard input. Channels that are not named are guessed.";

typedef struct {
    replay_options replay;
    run_options run;
    const char *save, *screens, *map_path, *rows, *save_map;
    code_map map;
    unsigned conflicts;
    bool simulate;
} request;

static bool parse_max_idle(const char *text, picoseconds *limit, problem *why) {
    uint64_t ms = 0;
    bool off = strcmp(text, "off") == 0;
    if (!off && !flag_number("--max-idle", text, 1, CAPTURE_MAX_SECONDS * UINT64_C(1000), &ms, why))
        return false;
    *limit = off ? INT64_MAX : (picoseconds)ms * PS_PER_MS;
    return true;
}

static bool parse(request *r, int argc, char **argv, problem *why) {
    replay_options *o = &r->replay;
    const char *list = NULL, *rate = NULL, *msb_first = NULL, *max_idle = NULL;
    const flag flags[] = {
        {"--cs", "NAME", &o->channels[ROLE_CS], "the channel of CS"},
        {"--sclk", "NAME", &o->channels[ROLE_SCLK], "of SCLK"},
        {"--sin", "NAME", &o->channels[ROLE_SIN], "of SIN"},
        {"--scl", "NAME", &o->channels[ROLE_SCL], "of the I2C clock"},
        {"--sda", "NAME", &o->channels[ROLE_SDA], "of the I2C data"},
        {"--rst", "NAME", &o->channels[ROLE_RST], "of RST, if it was captured"},
        {"--analyser", "NAME", &o->analyser, "in a Saleae table of several, the one to read"},
        {"--list", NULL, &list, "print each frame and what it means, without simulating"},
        {"--save", "F.vec", &r->save, "write the traffic as a vector"},
        {"--screens", NULL, &r->screens,
         "print each screen as a grid of codes, and the codes in use"},
        {"--rows", "F.txt", &r->rows,
         "work out the codes' characters from lines like 1 0 \"TIMER\""},
        {"--save-map", "F.map", &r->save_map, "write what --rows finds"},
        {"--map", "F.map", &r->map_path, "the codes' characters, for --list, --screens and --rows"},
        {"--samplerate", "RATE", &rate, "such as 2MHz, for a capture that lacks it"},
        {"--msb-first", NULL, &msb_first, "reverse the bits of each byte"},
        {"--max-idle", "MS|off", &max_idle, "shorten pauses to this: 100, or off with --video"},
        {0}};
    const flag *run_table = run_flags(&r->run);
    if (!flags_parse(&argc, argv, usage,
                     (const flag *const[]){flags, run_table, dut_flags(&r->run.design), NULL}, why))
        return false;
    if (argc != 1)
        return fail(why, "osdsim: replay takes one capture\n%s", usage);
    o->path = argv[0];
    if (rate && !parse_rate(rate, &o->rate_hz))
        return fail(why, "osdsim: --samplerate takes a rate such as 2MHz, not '%s'", rate);
    if (r->save_map && !r->rows)
        return fail(why, "osdsim: --save-map needs --rows");
    if (list && r->rows)
        return fail(why, "osdsim: --list cannot wait for --rows: use --save-map, and then --map");
    if (r->map_path && !list && !r->screens && !r->rows)
        return fail(why, "osdsim: --map is for --list, --screens and --rows. For a picture, give "
                         "--font what `osdsim font arrange` writes");
    if (!max_idle) /* skipping would put the commands out of step with a video */
        max_idle = r->run.video ? "off" : "100";
    o->msb_first = msb_first != NULL;
    o->list = list ? stdout : NULL;
    o->report = stderr;
    o->chip = OSD_TYPES;
    const run_options *run = &r->run;
    dut_kind kind; /* a chip top is the default for --chip */
    if (run->dut && !run->chip) {
        if (!dut_choose(&kind, run->dut, &run->design, NULL, why))
            return false;
        o->chip = dut_only_chip(&kind);
    }
    r->simulate = (!list && !r->save && !r->screens && !r->rows) || run->png || run->cvout ||
                  run->movie || run->fst || run->view || run->vcd || run->json || run->sliced;
    return ((!list && !r->screens) || claim_output("-", why)) &&
           parse_max_idle(max_idle, &o->max_idle, why) &&
           (!r->run.chip || flag_chip(r->run.chip, &o->chip, why));
}

static bool no_room(const request *r, problem *why) {
    return fail_at(why, r->replay.path, 0, "cannot make a temporary file: %s", strerror(errno));
}

/* A run reads its vector twice, so the vector goes to a temporary file first. */
static bool make_vector(request *r, problem *why) {
    outfile saved = {0};
    FILE *vector = r->replay.vector = r->save || r->simulate ? tmpfile() : NULL;
    bool ok = (vector || (!r->save && !r->simulate) || no_room(r, why)) &&
              (!r->save || outfile_open(&saved, r->save, ".vec", why)) && replay(&r->replay, why) &&
              (!vector || (fflush(vector) == 0 && !ferror(vector)) || no_room(r, why));
    if (ok && r->save) {
        char block[BUFSIZ];
        rewind(vector);
        for (size_t size = 0; (size = fread(block, 1, sizeof block, vector)) > 0;)
            fwrite(block, 1, size, saved.stream);
    }
    ok = ok && outfile_commit(&saved, why);
    outfile_discard(&saved);
    return ok;
}

static bool prepare_codes(request *r, problem *why) {
    if (r->screens || r->rows)
        r->replay.screens = allocate(1, sizeof *r->replay.screens);
    r->replay.map = r->map_path ? &r->map : NULL;
    return !r->map_path || map_load(&r->map, r->map_path, why);
}

static bool finish_codes(request *r, problem *why) {
    const screens *seen = r->replay.screens;
    if (!seen)
        return true;
    outfile saved = {0};
    r->map.glyphs = seen->glyphs;
    if (r->rows && (!rows_solve(r->rows, seen, &r->map, stderr, &r->conflicts, why) ||
                    (r->save_map && !outfile_open(&saved, r->save_map, ".map", why))))
        return false;
    const code_map *map = r->rows || r->map_path ? &r->map : NULL;
    if (r->screens)
        screens_print(seen, map, stdout);
    if (map)
        screens_tell_known(seen, map, stderr);
    if (saved.stream)
        map_write(&r->map, saved.stream);
    return outfile_commit(&saved, why);
}

int replay_main(int argc, char **argv) {
    char **typed = allocate((size_t)argc + 1, sizeof *typed);
    memcpy(typed, argv, (size_t)argc * sizeof *typed);
    request r = {0};
    problem why;
    bool ok = parse(&r, argc, argv, &why) && prepare_codes(&r, &why) && make_vector(&r, &why) &&
              finish_codes(&r, &why);
    int status = ok ? EXIT_PASS : report_problem(&why);
    const char *fault = r.conflicts ? "the typed rows contradict each other" : NULL;
    if (status == EXIT_PASS && r.simulate)
        status =
            run_made_vector(&r.run, &(made_vector){r.replay.vector, r.replay.path, typed, fault});
    else if (r.replay.vector)
        fclose(r.replay.vector);
    free(r.replay.screens);
    free(typed);
    return status == EXIT_PASS && r.conflicts ? EXIT_FAIL : status;
}
