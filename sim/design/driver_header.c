#include "design/describe.h"

#include "design/signals.h"

#include <ctype.h>
#include <stdio.h>

enum {
    FIRST_SETTING = 2, /* the commands before it write characters */
    WORD_BITS = 0xFFF
};

static void print_commands(osd_type type) {
    unsigned count = 0;
    unsigned long on_i2c = 0;
    fputs("#define SANYO_FIRST_BYTES {", stdout);
    for (unsigned byte = 0;; count++) {
        bool i2c = !(byte = osd_command_byte(type, false, count));
        if (i2c && !(byte = osd_command_byte(type, true, count)))
            break;
        on_i2c |= (unsigned long)i2c << count;
        printf("%s0x%02X",
               !count       ? ""
               : count % 10 ? ", "
                            : ", \\\n                           ",
               byte);
    }
    printf("}\n#define SANYO_COMMANDS %u\n#define SANYO_I2C_COMMANDS 0x%lXUL\n\n", count, on_i2c);
}

static void print_standards(osd_type type) {
    unsigned bits = 0;
    for (osd_system system = 0; system < OSD_SYSTEMS; system++) {
        unsigned command = osd_system_command(type, system);
        if (!command)
            continue;
        fputs("#define SANYO_", stdout);
        for (const char *c = system_name(system); *c; c++)
            putchar(*c == '-' ? '_' : toupper(*c));
        printf(" 0x%03X\n", command & WORD_BITS);
        bits |= command & WORD_BITS;
    }
    printf("#define SANYO_STANDARD_BITS 0x%03X\n\n", bits);
}

void print_driver_header(osd_type type) {
    const osd_traits *chip = &osd_chips[type];
    printf("/* Printed by `osdsim chips --header %s`. Include sanyo.h instead. */\n"
           "/* clang-format off */\n"
           "#define SANYO_GLYPHS %u\n#define SANYO_THREE_WIRE %d\n#define SANYO_I2C %d\n",
           chip->name, chip->glyphs, chip->slicer == OSD_THREE_WIRE, chip->slicer == OSD_I2C);
    print_commands(type);
    print_standards(type);
    for (const osd_field *f = osd_fields; f->name; f++)
        if (f->chips >> type & 1 && f->command >= FIRST_SETTING && f->command < OSD_REGISTERS - 1)
            printf("#define SANYO_%s SANYO_FIELD(%u, %u, %u)\n", f->name, f->command, f->shift,
                   f->width);
}
