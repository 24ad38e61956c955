/* The screen up to the beam, for a run that ends in the middle of a field. A monitor needs whole
 * fields to find their sync; this takes the raster from the probe word instead. */
#ifndef SIM_TRACE_BEAM_H
#define SIM_TRACE_BEAM_H

#include "design/dut.h"
#include "tv/monitor/monitor.h"

typedef struct beam beam;

beam *beam_new(void); /* free it with free */
void beam_feed(beam *b, const record *records, size_t count);

/* The field so far, over the one before it, dimmed. The last clock that was fed is marked. */
void beam_draw(const beam *b, const osd_chip *model, picture *out);

#endif
