/* `osdsim identify`: screens for a real chip, and what recordings of them say about it. */
#include "base/flags.h"
#include "base/folder.h"
#include "base/outfile.h"
#include "cli/commands.h"
#include "design/options.h"
#include "tools/identify/findings.h"

#include <limits.h>

static const char USAGE[] = "usage: osdsim identify --chip NAME --plan FOLDER\n"
                            "       osdsim identify --chip NAME RECORDING...";

static int write_plan(const plan *p, const char *folder) {
    problem why;
    make_folders(folder);
    for (screen_kind screen = 0; screen < plan_length(p); screen++) {
        char path[PATH_MAX];
        outfile file;
        snprintf(path, sizeof path, "%s/%u-%s.vec", folder, screen + 1, plan_screens[screen].name);
        if (!outfile_open(&file, path, ".vec", &why))
            return report_problem(&why);
        plan_write(p, screen, file.stream);
        if (!outfile_commit(&file, &why))
            return report_problem(&why);
        printf("%s: %s\n", path, plan_screens[screen].purpose);
    }
    return EXIT_PASS;
}

static int read_recordings(const plan *p, unsigned count, char *const paths[]) {
    recording recordings[SCREENS] = {0};
    findings found;
    problem why;
    bool good =
        count == plan_length(p) ||
        fail(&why, "osdsim: the %s's plan has %u screens, and each needs a recording; there are %u",
             osd_type_name(p->chip), plan_length(p), count);
    for (unsigned i = 0; good && i < count; i++)
        good = recording_read(&recordings[i], paths[i], &why);
    good = good && identify(p, recordings, &found, &why);
    for (unsigned i = 0; i < SCREENS; i++)
        recording_free(&recordings[i]);
    return !good ? report_problem(&why) : findings_print(stdout, p, &found) ? EXIT_PASS : EXIT_FAIL;
}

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
