/* `osdsim random` and `osdsim shrink`. */
#include "cli/commands.h"
#include "tools/random/campaign.h"

int random_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim random --seed N --fields N [OPTIONS]";
    campaign_options s = {.seed = "1", .fields = "60"};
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
    problem why;
    return flags_parse(&argc, argv, usage,
                       (const flag *const[]){flags, dut_flags(&s.run.design), NULL}, &why) &&
                   no_operands(argc, argv, usage, &why)
               ? run_random(&s)
               : report_problem(&why);
}

int shrink_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim shrink FILE.vec [OPTIONS]";
    campaign_options s = {0};
    const flag flags[] = {
        {"--chip", "NAME", &s.run.chip, "in place of the vector's"},
        {"--dut", "DESIGN", &s.run.dut, "in place of our core: a plug-in or a .vvp file"},
        {"--font", "F.mcm", &s.run.font, "what a design with its own ROM holds"},
        {"--save", "F.vec", &s.save, "the short vector (build/FILE-shrunk.vec)"},
        {"--traces", "FOLDER", &s.run.traces, "where it leaves its trace (build/ or here)"},
        {"--one-thread", NULL, &s.run.one_thread, "keep the model on the same thread"},
        {NULL, NULL, NULL, NULL}};
    problem why;
    return flags_parse(&argc, argv, usage,
                       (const flag *const[]){flags, dut_flags(&s.run.design), NULL}, &why) &&
                   (argc == 1 || fail(&why, "osdsim: expected one vector\n%s", usage))
               ? run_shrinking(&s, argv[0])
               : report_problem(&why);
}
