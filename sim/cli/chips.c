/* `osdsim chips` and `osdsim options`: the model's tables, for scripts and for people. */
#include "base/flags.h"
#include "cli/commands.h"
#include "cli/driver_header.h"
#include "design/options.h"
#include "design/signals.h"

static const char *comma(bool *first) {
    const char *text = *first ? "" : ", ";
    *first = false;
    return text;
}

static void print_pins(osd_type type, const char *key, signal_place place) {
    bool first = true;
    printf(",\n     \"%s\": {", key);
    for (const signal_info *pin = signals; pin->name; pin++)
        if (pin->place == place && signal_exists(pin, type))
            printf("%s\"%s\": {\"shift\": %u, \"width\": %u}", comma(&first), pin->name, pin->shift,
                   pin->width);
    putchar('}');
}

static void print_choices(osd_type type) {
    bool first = true;
    fputs(",\n     \"options\": {", stdout);
    for (const osd_option *option = osd_options; option->name; option++) {
        char values[128];
        describe_values(option, type, values, sizeof values);
        if (*values)
            printf("%s\"%s\": \"%s\"", comma(&first), option->name, values);
    }
    first = true;
    fputs("},\n     \"guesses\": [", stdout);
    for (unsigned i = 0; i < OSD_GUESS_COUNT; i++)
        if (!(osd_chips[type].idle_guesses >> i & 1))
            printf("%s\"%s\"", comma(&first), osd_guesses[i].name);
    putchar(']');
}

static void print_chip(osd_type type) {
    static const char *const ports[] = {"null", "\"3-wire\"", "\"i2c\""};
    const osd_traits *chip = &osd_chips[type];
    printf("    {\"name\": \"%s\", \"number\": %u, \"glyphs\": %u, \"slicer\": %s, "
           "\"slicer_modes\": %u,\n     \"standards\": {",
           chip->name, type, chip->glyphs, ports[chip->slicer], chip->slicer_modes);
    bool first = true;
    for (osd_system system = 0; system < OSD_SYSTEMS; system++) {
        unsigned command = osd_system_command(type, system);
        if (command)
            printf("%s\"%s\": \"%02X %02X\"", comma(&first), system_name(system), command >> 8,
                   command & 0xFF);
    }
    putchar('}');
    print_pins(type, "inputs", SIGNAL_INPUT);
    print_pins(type, "outputs", SIGNAL_OUTPUT);
    print_choices(type);
    puts(type + 1 < OSD_TYPES ? "}," : "}");
}

static bool parse(int argc, char **argv, const char *usage, const flag *flags, problem *why) {
    return flags_parse(&argc, argv, usage, (const flag *const[]){flags, NULL}, why) &&
           (argc == 0 || fail(why, "osdsim: unexpected '%s'\n%s", argv[0], usage));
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
    if (name) {
        print_driver_header(only);
        return EXIT_PASS;
    }
    puts("{\n  \"chips\": [");
    for (osd_type type = 0; type < OSD_TYPES; type++)
        print_chip(type);
    bool first = true;
    fputs("  ],\n  \"guesses\": [", stdout);
    for (unsigned i = 0; i < OSD_GUESS_COUNT; i++)
        printf("%s\"%s\"", comma(&first), osd_guesses[i].name);
    puts("]\n}");
    return EXIT_PASS;
}

static void print_choices_in_words(osd_type type) {
    printf("%s\n", osd_type_name(type));
    for (const osd_option *option = osd_options; option->name; option++) {
        char values[128];
        describe_values(option, type, values, sizeof values);
        if (*values && option->unit)
            printf("  option %-23s %s: %s (%g)\n", option->name, option->purpose, values,
                   option->get(&(osd_desc){.type = type}));
        else if (*values)
            printf("  option %-23s %s\n", option->name, option->purpose);
    }
    for (unsigned i = 0; i < OSD_GUESS_COUNT; i++)
        if (!(osd_chips[type].idle_guesses >> i & 1))
            printf("  option guess %-17s %s\n", osd_guesses[i].name, osd_guesses[i].alternative);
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
