/* Prints what the driver in sim/firmware has to know of a chip, from the model's table. */
#ifndef SIM_CLI_DRIVER_HEADER_H
#define SIM_CLI_DRIVER_HEADER_H

#include "lc747xx.h"

void print_driver_header(osd_type type);

#endif
