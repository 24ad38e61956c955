/* The rows and cells of a CSV file, as analysers write it and spreadsheets save it again. */
#ifndef SIM_FORMATS_CAPTURE_TABLE_H
#define SIM_FORMATS_CAPTURE_TABLE_H

#include "formats/capture/readers.h"

enum {
    TABLE_MAX_COLUMNS = 2 * CAPTURE_MAX_CHANNELS,
    NO_COLUMN = -1
};

typedef struct {
    int count; /* without the empty cells at the end */
    char *cell[TABLE_MAX_COLUMNS];
    char text[MAX_LINE_BYTES + 1];
} table_row;

typedef struct {
    capture *c;
    line_reader *lines;
    char separator;
    table_row header, row;
    long double unit_seconds;
    bool has_origin;
    long double origin_seconds; /* comes off every time */
} table;

#define TABLE_FAIL(t, ...) fail_at((t)->c->why, (t)->c->name, (t)->lines->number, __VA_ARGS__)

char table_separator(const char *line);
void table_split(table_row *row, const char *line, char separator);
/* "" for NO_COLUMN and past the end of the row. */
const char *table_cell(const table_row *row, int column);
/* The header's column of this name, in any case. */
int table_column(const table *t, const char *name);
/* Whether the row is empty, a comment, or the header again. */
bool table_row_is_filler(const table *t);

/* Splits the next line that is no filler into `row`. */
line_status table_next_row(table *t);

/* For looking ahead: a return puts the marked line and its row back. */
typedef struct {
    line_mark after;
    bool terminated;
    char text[MAX_LINE_BYTES + 1];
} table_place;

void table_mark(const table *t, table_place *place);
bool table_return(table *t, const table_place *place);

/* With a decimal point or a decimal comma. */
bool cell_number(const char *text, long double *value);
/* The same, or infinite for a sample beyond an oscilloscope's screen. */
bool cell_measurement(const char *text, long double *value);
/* A measurement, a level or a date. */
bool cell_any_value(const char *text, long double *value);
/* What the last digit of a number is worth. */
double cell_last_digit(const char *text);
/* 0 or 1 in any spelling; -1 for anything else. */
int cell_level(const char *text);
/* The row's time: a number of the table's units, or an ISO 8601 date and time. */
bool table_time(table *t, int column, picoseconds *time);

/* The unit that is a word of a label such as "Time (ms)" or "C1 in V", or 0. */
long double label_unit(const char *label, long double (*unit)(const char *word));
bool names_time(const char *label);
/* The header's time column, whose unit goes to `unit_seconds` (0 when it names none). */
int table_time_column(table *t);

/* Saleae's tables of decoded bytes, in saleae.c and decoded.c. Both go by the header. */
bool decoded_starts(const table *t);
bool decoded_read(table *t);

#endif
