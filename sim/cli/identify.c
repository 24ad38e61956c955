/* `osdsim identify`. */
#include "tools/identify/identify.h"
#include "cli/commands.h"

static const char USAGE[] = "usage: osdsim identify --chip NAME --plan FOLDER\n"
                            "       osdsim identify --chip NAME RECORDING...";

int identify_main(int argc, char **argv) {
    const char *chip = NULL, *folder = NULL, *four_fsc = NULL;
    const flag flags[] = {
        {"--chip", "NAME", &chip, "the chip that you have"},
        {"--plan", "FOLDER", &folder, "write the vectors of the screens to record"},
        {"--4fsc", NULL, &four_fsc, "its crystal has 17.734 MHz, not 8.867; in both forms"},
        {0}};
    plan p = {0};
    problem why;
    if (!flags_parse(&argc, argv, USAGE, (const flag *const[]){flags, NULL}, &why) ||
        ((!chip || !folder == !argc || (folder && !*folder)) &&
         !fail(&why, "osdsim: identify takes --chip, and either --plan or recordings\n%s",
               USAGE)) ||
        !flag_chip(chip, &p.chip, &why))
        return report_problem(&why);
    p.four_fsc = four_fsc != NULL;
    return folder ? write_plan(&p, folder) : read_recordings(&p, (unsigned)argc, argv);
}
