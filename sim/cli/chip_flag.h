/* The value of --chip. */
#ifndef SIM_CLI_CHIP_FLAG_H
#define SIM_CLI_CHIP_FLAG_H

#include "vector/options.h"

static inline bool flag_chip(const char *text, osd_type *chip, problem *why) {
    return chip_from_name(text, chip, why) ||
           fail(why, "osdsim: --chip takes %s, not '%s'", chip_names(), text);
}

#endif
