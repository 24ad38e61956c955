/* `osdsim font`. */
#include "cli/commands.h"
#include "tools/font/commands.h"
#include <string.h>

static const char usage[] =
    "usage: osdsim font convert IN OUT [--glyphs N]\n"
    "       osdsim font arrange IN MAP OUT\n"
    "       osdsim font screen [OUT.vec] [--chip NAME] [--ntsc]\n"
    "       osdsim font recover GRAB.png... OUT [--glyphs N]\n"
    "Fonts are .mcm, .txt (text art), .hex or .mem ($readmemh) and .png (a sheet).\n"
    "IN may be 'default', the built-in font. 'screen' gives the bytes that show every glyph of a\n"
    "real chip, and 'recover' reads frame grabs of that screen. 'arrange' moves glyphs to the\n"
    "codes of a dead chip, by a map from `osdsim replay --save-map`.";

static bool font_command(int argc, char **argv, problem *why) {
    const char *count = "256", *chip_name = osd_type_name(DEFAULT_CHIP), *ntsc = NULL;
    const flag flags[] = {
        {"--glyphs", "N", &count, "to write: 256, or 128 for a chip that has no more"},
        {"--chip", "NAME", &chip_name, chip_names()},
        {"--ntsc", NULL, &ntsc, "the chip has an NTSC crystal, not a PAL one"},
        {0}};
    osd_type chip;
    if (!flags_parse(&argc, argv, usage, (const flag *const[]){flags, NULL}, why) ||
        !flag_chip(chip_name, &chip, why))
        return false;
    unsigned glyphs = strcmp(count, "128") == 0 ? FONT_GLYPHS / 2 : FONT_GLYPHS;
    if (glyphs == FONT_GLYPHS && strcmp(count, "256") != 0)
        return fail(why, "osdsim: --glyphs takes 128 or 256, not '%s'", count);
    if (argc == 3 && strcmp(argv[0], "convert") == 0)
        return convert_font(argv[1], argv[2], glyphs, why);
    if (argc == 4 && strcmp(argv[0], "arrange") == 0)
        return arrange_font(argv[1], argv[2], argv[3], why);
    if ((argc == 1 || argc == 2) && strcmp(argv[0], "screen") == 0)
        return write_font_screen(argc == 2 ? argv[1] : "-", chip, !ntsc, why);
    if (argc >= 3 && strcmp(argv[0], "recover") == 0)
        return recover_font(argc - 2, argv + 1, argv[argc - 1], glyphs, why);
    return fail(why, "%s", usage);
}

int font_main(int argc, char **argv) {
    problem why;
    return font_command(argc, argv, &why) ? EXIT_PASS : report_problem(&why);
}
