/* Turns the voltages in a table's columns into logic levels. */
#ifndef SIM_FORMATS_CAPTURE_ANALOG_H
#define SIM_FORMATS_CAPTURE_ANALOG_H

#include "formats/capture/columns.h"

/* Sets the capture's `slices`, in up to two passes from the row that the table holds. Leaves the
 * table on that row. */
bool analog_survey(table *t, const channel_column columns[]);

/* The level that follows `level` when the channel reads `cell`; -1 if that is no number. */
int analog_level(const channel_slice *slice, const char *cell, bool level);

#endif
