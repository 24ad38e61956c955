/* Watches how a program treats the chip: the datasheets' bus timing, and their rule for RAMERS. */
#ifndef SIM_COSIM_MANNERS_H
#define SIM_COSIM_MANNERS_H

#include "check/lockstep.h"
#include "tools/capture/bus.h"

typedef struct {
    capture listener;
    bus decoder;
    uint32_t pins;
    uint16_t control; /* COMMAND4 on the last clock */
} manners;

/* `name` begins each message. */
void manners_start(manners *m, const char *name);
void manners_see_pins(manners *m, picoseconds time, uint32_t pins);
/* Its context is the manners. */
observer manners_see_registers;

#endif
