/* `osdsim bench`. */
#include "tools/bench/bench.h"
#include "cli/commands.h"

int bench_main(int argc, char **argv) {
    static const char usage[] = "usage: osdsim bench [OPTIONS]";
    bench_options o = {.rounds = "11", .fields = "6"};
    const char *print = NULL;
    const flag flags[] = {
        {"--json", "F.json", &o.json, "the figures; those at its top are the text load's"},
        {"--rounds", "N", &o.rounds, "how often to time each (11)"},
        {"--fields", "N", &o.fields, "the length of each load (6)"},
        {"--icarus", "F.vvp", &o.icarus, "time Icarus too; `make bench` does"},
        {"--cxxrtl", "F.so", &o.cxxrtl, "time CXXRTL too; `make bench` does"},
        {"--print", "LOAD", &print, "time nothing, but print text, overlay or slicer as a vector"},
        {NULL, NULL, NULL, NULL}};
    problem why;
    bool good = flags_parse(&argc, argv, usage, (const flag *const[]){flags, NULL}, &why) &&
                no_operands(argc, argv, usage, &why) &&
                (print ? print_load_vector(print, o.fields, &why) : run_benchmark(&o, &why));
    return good ? EXIT_PASS : report_problem(&why);
}
