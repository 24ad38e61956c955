/* The C model, clocked over records. */
#ifndef SIM_DESIGN_MODEL_H
#define SIM_DESIGN_MODEL_H

#include "design/dut.h"

/* Clocks `chip` with each input and VRAM address of `given`, and fills in all of `made`. The two
 * may be the same. */
void model_run(osd_chip *chip, const record *given, record *made, size_t count);

#endif
