/* `osdsim build`: a design's sources as a plug-in, which runs where there is no compiler. */
#include "base/flags.h"
#include "base/outfile.h"
#include "cli/commands.h"
#include "design/compile/compile.h"

static bool copy_to(outfile *out, const char *path, problem *why) {
    FILE *in = open_input(path, why);
    if (in)
        copy_stream(in, out->stream);
    close_input(in);
    return in && outfile_commit(out, why);
}

int build_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim build FILE|FOLDER... --out F.so [OPTIONS]";
    recipe r = {.paths = (const char *const *)argv};
    const char *path = NULL, *untraced = NULL;
    const flag flags[] = {
        {"--out", "F.so", &path, "the plug-in, for --dut"},
        {"--dut-top", "NAME", &r.top, "which top of the sources: osd_core, or a chip's name"},
        {"--dut-flags", "WORDS", &r.flags, "more flags for Verilator, as in -DFAST"},
        {"--optimise", "WORDS", &r.optimise, "for the C++ compiler (-O2)"},
        {"--ports-only", NULL, &untraced, "half the work, but traces then show no inner signal"},
        {NULL, NULL, NULL, NULL}};
    problem why;
    if (!flags_parse(&argc, argv, usage, (const flag *const[]){flags, NULL}, &why) ||
        ((!argc || !path) && !fail(&why, "osdsim: expected sources and --out\n%s", usage)))
        return report_problem(&why);
    r.untraced = untraced != NULL;
    outfile out = {0};
    char plugin[PATH_MAX];
    bool good = outfile_open(&out, path, ".so", &why) && compile_design(&r, plugin, &why) &&
                copy_to(&out, plugin, &why);
    outfile_discard(&out);
    return good ? EXIT_PASS : report_problem(&why);
}
