/* `osdsim replay`. */
#include "base/claims.h"
#include "cli/commands.h"
#include "tools/capture/request.h"
#include <string.h>

static const char usage[] =
    "usage: osdsim replay CAPTURE [options]\n"
    "CAPTURE is sigrok .sr, DSView .dsl, VCD, or CSV from a logic analyser or an "
    "oscilloscope;\n- is standard input. Channels that are not named are guessed.";

static bool parse_max_idle(const char *text, picoseconds *limit, problem *why) {
    uint64_t ms = 0;
    bool off = strcmp(text, "off") == 0;
    if (!off && !flag_number("--max-idle", text, 1, CAPTURE_MAX_SECONDS * UINT64_C(1000), &ms, why))
        return false;
    *limit = off ? INT64_MAX : (picoseconds)ms * PS_PER_MS;
    return true;
}

static bool parse(replay_request *r, int argc, char **argv, problem *why) {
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

int replay_main(int argc, char **argv) {
    g_auto(GStrv) typed = g_strdupv(argv);
    replay_request r = {0};
    problem why;
    return parse(&r, argc, argv, &why) ? run_replay(&r, typed) : report_problem(&why);
}
