/* `osdsim chips` and `osdsim options`. */
#include "cli/commands.h"
#include "design/describe.h"

static bool parse(int argc, char **argv, const char *usage, const flag *flags, problem *why) {
    return flags_parse(&argc, argv, usage, (const flag *const[]){flags, NULL}, why) &&
           no_operands(argc, argv, usage, why);
}

int chips_main(int argc, char **argv) {
    problem why;
    const char *name = NULL;
    const flag flags[] = {{"--header", "NAME", &name, "print that chip's header for the driver"},
                          {0}};
    osd_type only = OSD_TYPES;
    if (!parse(argc, argv, "usage: osdsim chips [--header NAME]", flags, &why) ||
        (name && !flag_chip(name, &only, &why)))
        return report_problem(&why);
    if (name)
        print_driver_header(only);
    else
        print_chips_as_json();
    return EXIT_PASS;
}

int options_main(int argc, char **argv) {
    const char *name = NULL;
    const flag flags[] = {{"--chip", "NAME", &name, "one chip, not all"}, {0}};
    osd_type only = OSD_TYPES;
    problem why;
    if (!parse(argc, argv, "usage: osdsim options [--chip NAME]", flags, &why) ||
        (name && !flag_chip(name, &only, &why)))
        return report_problem(&why);
    for (osd_type type = 0; type < OSD_TYPES; type++)
        if (!name || type == only)
            print_choices_in_words(type);
    return EXIT_PASS;
}
