/* Which columns of a CSV capture hold its times and its channels, and in what units. */
#ifndef SIM_FORMATS_CAPTURE_COLUMNS_H
#define SIM_FORMATS_CAPTURE_COLUMNS_H

#include "formats/capture/heading.h"

typedef struct {
    int column;
    double volts; /* in its unit; 0 if the table names none */
} channel_column;

typedef struct {
    int time;     /* NO_COLUMN: a row for each sample */
    bool counted; /* its times, if any, are the samples' numbers */
    channel_column channels[CAPTURE_MAX_CHANNELS];
} table_columns;

/* Also sets the table's time base, and adds the capture's channels. */
bool columns_find(table_columns *found, const heading *h, table *t);

#endif
