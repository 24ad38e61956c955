/* The Makefile's way to design/compile/unit.h, for the core that is built into osdsim.
 * usage: verilate core|traced FOLDER WORDS-FOR-VERILATOR... */
#include "design/compile/unit.h"

int main(int argc, char **argv) {
    problem why;
    g_autoptr(GPtrArray) words = list_new();
    for (int i = 3; i < argc; i++)
        list_add(words, "%s", argv[i]);
    bool good = (argc > 3 || fail(&why, "usage: verilate core|traced FOLDER WORDS...")) &&
                unit_make(&(unit){.folder = argv[2],
                                  .subject = "the core",
                                  .words = words,
                                  .traced = strcmp(argv[1], "traced") == 0},
                          &why);
    return good ? EXIT_PASS : report_problem(&why);
}
