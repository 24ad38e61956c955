/* `osdsim video`. */
#include "cli/commands.h"
#include "tv/signal.h"

static const char USAGE[] = "usage: osdsim video 'COMMAND'... [--fields N] OUTPUT...\n"
                            "       osdsim video --in F.mv [--format hacktv] OUTPUT...\n"
                            "The commands are those of docs/video.md, such as 'pal bars'.";

static bool check_usage(const signal_options *o, int command_count, problem *why) {
    if (!o->in == !command_count)
        return fail(why, "osdsim: video takes either commands or --in\n%s", USAGE);
    if (o->in ? o->fields : o->format)
        return fail(why, "osdsim: --fields goes with commands, and --format with --in");
    if (!o->out && !o->png && !o->measure)
        return fail(why, "osdsim: video needs --out, --png or --measure\n%s", USAGE);
    return true;
}

int video_main(int argc, char **argv) {
    signal_options o = {0};
    const flag flags[] = {
        {"--fields", "N", &o.fields, "how many fields to generate (4)"},
        {"--in", "F.mv", &o.in, "read video from a file instead; - is standard input"},
        {"--format", "NAME", &o.format, "of that file: mv, hacktv or csv"},
        {"--out", "F.mv", &o.out, "write the samples"},
        {"--png", "F.png", &o.png, "write the last complete frame"},
        {"--measure", "LIST", &o.measure, "print measurements, such as 'subcarrier, hue 100 20'"},
        {0},
    };
    problem why;
    bool ok = flags_parse(&argc, argv, USAGE, (const flag *const[]){flags, NULL}, &why) &&
              check_usage(&o, argc, &why) && run_signal(&o, argc, argv, &why);
    return ok ? EXIT_PASS : report_problem(&why);
}
