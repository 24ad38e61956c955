/* The top of a CSV capture, in memory: where its samples start, what each column holds, and what
 * stands above them, such as titles, settings, a header and a row of units. */
#ifndef SIM_FORMATS_CAPTURE_HEADING_H
#define SIM_FORMATS_CAPTURE_HEADING_H

#include "formats/capture/table.h"

#include <glib.h>

typedef struct {
    unsigned values, levels, fractions, words; /* counts of cells */
    unsigned grouped, hundreds;                /* such as 1,240; and whole numbers from 100 on */
    unsigned rises, falls;
    long double first, last;
    bool full; /* it has a value in most rows */
} column_facts;

typedef struct {
    GPtrArray *rows;
    bool has_samples;      /* or else decoded bytes */
    unsigned first_sample; /* among them */
    column_facts facts[TABLE_MAX_COLUMNS];
    table_row units;
    table_row listed; /* the names in sigrok's "Channels" comment */
} heading;

/* From the line that the table's reader holds, up to the first row of samples or the header of a
 * table of decoded bytes. Sets the table's header. */
bool heading_read(heading *h, table *t);
void heading_free(heading *h);

/* The values of the settings whose name fits a regular expression. Free them with g_strfreev. */
char **heading_settings(const heading *h, const char *name);

#endif
