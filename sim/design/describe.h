/* The model's tables on standard output, for scripts and for people. */
#ifndef SIM_DESIGN_DESCRIBE_H
#define SIM_DESIGN_DESCRIBE_H

#include "lc747xx.h"

void print_chips_as_json(void);
void print_choices_in_words(osd_type type);
/* driver_header.c: what the driver in sim/firmware has to know of a chip. */
void print_driver_header(osd_type type);

#endif
