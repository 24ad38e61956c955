/* Whatever stands above the rows of a CSV capture: titles, sigrok's comments, an oscilloscope's
 * settings, the header, and a row of units. */
#ifndef SIM_CAPTURE_HEADING_H
#define SIM_CAPTURE_HEADING_H

#include "capture/table.h"

typedef struct {
    table_row listed; /* the names in sigrok's "Channels" comment */
    table_row source; /* the names in Siglent's "Source" row */
    table_row units;
    int first_column; /* Siglent lists its settings to the left of this */
    int time_column;  /* NO_COLUMN: a row for each sample */
} heading;

/* From the line that the table's reader holds, up to the first row of samples or the header of a
 * table of decoded bytes. Sets the table's header, and for samples its time base. */
bool heading_read(heading *h, table *t);

/* Whether a column holds times or settings, and so is no channel. */
bool heading_owns(const heading *h, const table *t, int column);

#endif
