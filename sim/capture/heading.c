#include "capture/heading.h"

#include "capture/analog.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_HEADING_LINES = 1000,
    MAX_SETTINGS_LINES = 100
};

/* A spreadsheet may have quoted, split and padded sigrok's comments, so look for words only. */
static bool take_comment(heading *h, capture *c, const char *line) {
    const char *start = line + strspn(line, " \t\",;#|"), *colon = strchr(start, ':');
    if (colon && strncasecmp(start, "Channels (", 10) == 0) {
        char *names = copy_text(colon + 1);
        for (char *at = names; (at = strpbrk(at, "\t;|\""));)
            *at = *at == '"' ? ' ' : ',';
        table_split(&h->listed, names, ',');
        free(names);
        return true;
    }
    if (strncmp(start, "META ", 5) == 0)
        start += 5;
    if (!colon || strncasecmp(start, "Samplerate:", 11) != 0)
        return false;
    if (c->rate_hz == 0)
        parse_rate(colon + 1, &c->rate_hz);
    return true;
}

static bool is_value(const char *cell) {
    long double value;
    return cell_number(cell, &value) || cell_level(cell) >= 0;
}

static bool names_time(const table_row *row) {
    for (int column = 0; column < row->count; column++)
        if (strncasecmp(row->cell[column], "time", 4) == 0 ||
            strcasecmp(row->cell[column], "source") == 0)
            return true;
    return false;
}

/* "Vertical Offset,0,0,0" looks like levels, but for the header that is still to come. */
static bool header_follows(table *t) {
    table_place here;
    table_mark(t, &here);
    bool found = false;
    for (int lines = 0; lines < MAX_SETTINGS_LINES && !found && table_next_row(t) == LINE_READ &&
                        !is_value(t->row.cell[0]);
         lines++)
        found = t->row.count > 1 && (names_time(&t->row) || unit_seconds(t->row.cell[0]) > 0);
    return table_return(t, &here) && found;
}

/* Channels may be named 0, 1, 2..., so a row with a time's name or such a count is a header. A row
 * with a time is data even if its levels are bad, so that the message names them. */
static bool is_data(table *t) {
    const table_row *row = &t->row;
    int levels = 0, values = 0, fractions = 0, counted = 0;
    for (int column = 0; column < row->count; column++) {
        long double value;
        levels += cell_level(row->cell[column]) >= 0;
        values += is_value(row->cell[column]);
        bool number = cell_number(row->cell[column], &value);
        counted += number && value == column;
        fractions += number && value != floorl(value);
    }
    if (names_time(row) || (row->count > 2 && counted == row->count) ||
        strcasecmp(table_cell(row, 0), "x-axis") == 0)
        return false;
    long double time;
    bool has_time = cell_number(table_cell(row, table_time_column(t)), &time);
    if (row->count > 1 && values == row->count && (fractions || t->header.count))
        return true;
    if (!has_time && levels < 2)
        return false;
    return has_time || is_value(row->cell[0]) || isdigit((unsigned char)*row->cell[0]) ||
           !header_follows(t);
}

/* In a row of units, the column that has the time's; else NO_COLUMN. */
static int units_start(table *t) {
    int named = table_time_column(t);
    for (int column = 0; t->header.count && column < t->row.count; column++) {
        char unit[UNIT_BYTES];
        bare_unit(t->row.cell[column], unit);
        bool has_company = (column == named && column + 1 < t->row.count) ||
                           unit_volts(table_cell(&t->row, column + 1)) > 0;
        if (strcasecmp(unit, "Sequence") == 0
                ? table_column(t, "Increment") != NO_COLUMN || has_company
                : unit_seconds(unit) > 0 && has_company)
            return table_row_is_filler(t) ? NO_COLUMN : column;
    }
    return NO_COLUMN;
}

static bool no_rows(const heading *h, table *t) {
    if (h->listed.count || h->units.count || table_time_column(t) != NO_COLUMN)
        return TABLE_FAIL(t, "the capture is empty or cut: no row has the levels of two channels");
    return fail_at(t->c->why, t->c->name, 1,
                   "not a capture: expected sigrok .sr, DSView .dsl, VCD, or CSV with columns of "
                   "levels or volts");
}

static bool take_units(heading *h, table *t, int column) {
    h->time_column = column;
    h->first_column = column >= 2 && !*table_cell(&t->header, column - 1) ? column : 0;
    table_copy(&h->units, &t->row);
    if (h->source.count == h->units.count)
        table_copy(&t->header, &h->source);
    line_status status = table_next_row(t);
    return status == LINE_READ || (status == LINE_END && no_rows(h, t));
}

static bool find_rows(heading *h, table *t) {
    for (const char *line = t->lines->text; t->lines->number <= MAX_HEADING_LINES;) {
        t->separator = table_separator(line);
        if (!take_comment(h, t->c, line)) {
            table_split(&t->row, line, t->separator);
            int time_column = units_start(t);
            if (time_column != NO_COLUMN)
                return take_units(h, t, time_column);
            if (is_data(t))
                return true;
            const char *first = line + strspn(line, " \"");
            bool comment = first[0] == ';' && first[1] == ' ';
            if (t->row.count > 1 && !comment)
                table_copy(&t->header, &t->row);
            if (strcasecmp(table_cell(&t->row, 0), "Source") == 0)
                table_copy(&h->source, &t->row);
            if (decoded_starts(t))
                return true;
        }
        line_status status = lines_next(t->lines, t->c->why);
        if (status == LINE_ERROR)
            return false;
        if (status == LINE_END)
            break;
    }
    return no_rows(h, t);
}

/* libsigrok 0.5 counts in the first of s, ms, us... that a sample fills. It starts at one period,
 * and rounds the period down: at 24 MHz each row adds 41 ns. */
static void use_sigrok_time(const heading *h, table *t) {
    long double per_second = 1, first = 0, rate = t->c->rate_hz;
    while (per_second < rate)
        per_second *= 1000;
    long double period = floorl(per_second / rate);
    if (cell_number(table_cell(&t->row, h->time_column), &first) && first == period) {
        t->unit_seconds = 1 / (period * rate);
        t->origin_seconds = 1 / rate;
    } else if (t->unit_seconds == 0) {
        t->unit_seconds = 1 / per_second;
    }
}

static bool is_setting(const char *cell, const char *name) {
    size_t length = strlen(name);
    return strncasecmp(cell, name, length) == 0 && cell[length + strspn(cell + length, " ")] == '=';
}

/* Rigol puts a number under its name in the row of units, or writes "tInc = 1e-6" in the header. */
static bool rigol_setting(const heading *h, const table *t, const char *name, const char *symbol,
                          long double *value) {
    for (int column = 0; column < t->header.count; column++)
        if (is_setting(t->header.cell[column], symbol)) {
            char number[UNIT_BYTES];
            const char *text = strchr(t->header.cell[column], '=') + 1;
            snprintf(number, sizeof number, "%.*s", (int)strcspn(text, "sS"), text);
            return cell_number(trim_text(number), value);
        }
    return cell_number(table_cell(&h->units, table_column(t, name)), value);
}

static bool count_samples(const heading *h, table *t) {
    long double start = 0, increment = 0;
    if (t->c->rate_hz == 0 && rigol_setting(h, t, "Increment", "tInc", &increment)) {
        if (!(increment >= 1.0L / PS_PER_S && increment <= 1))
            return TABLE_FAIL(t, "an increment of %Lg s is not from 1 ps to 1 s", increment);
        t->c->rate_hz = (double)(1 / increment);
    }
    if (rigol_setting(h, t, "Start", "t0", &start))
        t->origin_seconds = -start;
    if (!capture_need_rate(t->c, t->lines->number))
        return false;
    t->unit_seconds = 1 / (long double)t->c->rate_hz;
    return true;
}

static bool find_time(heading *h, table *t) {
    char unit[UNIT_BYTES];
    if (h->units.count) {
        t->unit_seconds = unit_seconds(bare_unit(h->units.cell[h->time_column], unit));
        return t->unit_seconds > 0 || count_samples(h, t);
    }
    h->time_column = table_time_column(t);
    if (h->time_column == NO_COLUMN) {
        h->time_column = table_column(t, "sample");
        if (h->time_column == NO_COLUMN)
            h->time_column = table_column(t, "samples");
        return count_samples(h, t);
    }
    if (table_column(t, "Increment") != NO_COLUMN)
        return count_samples(h, t);
    if (h->listed.count && t->c->rate_hz > 0) {
        use_sigrok_time(h, t);
    } else if (t->unit_seconds == 0) {
        if (h->listed.count)
            return capture_need_rate(t->c, t->lines->number);
        t->unit_seconds = 1;
        capture_note(t->c, "the time column names no unit, so it is read as seconds");
    }
    return true;
}

bool heading_read(heading *h, table *t) {
    return find_rows(h, t) && (decoded_starts(t) || find_time(h, t));
}

bool heading_owns(const heading *h, const table *t, int column) {
    const char *name = table_cell(&t->header, column);
    char unit[UNIT_BYTES];
    bool setting = strcasecmp(name, "Start") == 0 || strcasecmp(name, "Increment") == 0;
    return column < h->first_column || column == h->time_column ||
           (setting && !*table_cell(&t->row, column)) || is_setting(name, "t0") ||
           is_setting(name, "tInc") ||
           (*name && strcasecmp(name, table_cell(&t->header, h->time_column)) == 0) ||
           unit_seconds(bare_unit(table_cell(&h->units, column), unit)) > 0;
}
