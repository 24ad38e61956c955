#include "capture/table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* A comma comes late because it may be a decimal comma. */
char table_separator(const char *line) {
    static const char choices[] = "\t;|, ";
    size_t best = sizeof choices - 2;
    for (bool quoted = false; *line; line++) {
        quoted ^= *line == '"';
        const char *found = strchr(choices, *line);
        if (found && !quoted && (size_t)(found - choices) < best)
            best = (size_t)(found - choices);
    }
    return choices[best];
}

void table_split(table_row *row, const char *line, char separator) {
    char *at = memcpy(row->text, line, strlen(line) + 1);
    row->count = 0;
    for (int column = 0; at && column < TABLE_MAX_COLUMNS; column++) {
        char *cell = at += strspn(at, " ");
        for (bool quoted = false; *at && (quoted || *at != separator); at++)
            quoted ^= *at == '"';
        if (*at)
            *at++ = '\0';
        else
            at = NULL;
        row->cell[column] = trim_text(cell);
        if (*row->cell[column])
            row->count = column + 1;
    }
}

const char *table_cell(const table_row *row, int column) {
    return column >= 0 && column < row->count ? row->cell[column] : "";
}

int table_column(const table *t, const char *name) {
    for (int column = 0; column < t->header.count; column++)
        if (strcasecmp(t->header.cell[column], name) == 0)
            return column;
    return NO_COLUMN;
}

bool table_row_is_filler(const table *t) {
    const char *first = table_cell(&t->row, 0);
    /* The space tells a comment from a spreadsheet's #REF!. */
    if (!t->row.count || strncmp(first, "# ", 2) == 0 || *first == ';')
        return true;
    for (int column = 0; column < t->row.count; column++)
        if (strcmp(t->row.cell[column], table_cell(&t->header, column)) != 0)
            return false;
    return true;
}

void table_copy(table_row *to, const table_row *from) {
    to->count = from->count;
    for (int column = 0; column < from->count; column++) {
        to->cell[column] = to->text + (from->cell[column] - from->text);
        memcpy(to->cell[column], from->cell[column], strlen(from->cell[column]) + 1);
    }
}

line_status table_next_row(table *t) {
    line_status status;
    while ((status = lines_next(t->lines, t->c->why)) == LINE_READ) {
        table_split(&t->row, t->lines->text, t->separator);
        if (!table_row_is_filler(t))
            break;
    }
    return status;
}

void table_mark(const table *t, table_place *place) {
    place->after = lines_mark(t->lines);
    place->terminated = t->lines->terminated;
    memcpy(place->text, t->lines->text, strlen(t->lines->text) + 1);
}

bool table_return(table *t, const table_place *place) {
    t->lines->terminated = place->terminated;
    memcpy(t->lines->text, place->text, strlen(place->text) + 1);
    table_split(&t->row, place->text, t->separator);
    return lines_return(t->lines, place->after) || TABLE_FAIL(t, "cannot read it a second time");
}

const char *bare_unit(const char *unit, char bare[UNIT_BYTES]) {
    unit += strspn(unit, "([");
    snprintf(bare, UNIT_BYTES, "%.*s", (int)strcspn(unit, ")]"), unit);
    return bare;
}

bool cell_number(const char *text, long double *value) {
    static const char minus_sign[] = "\xE2\x88\x92";
    char copy[64], *end = NULL;
    bool minus = strncmp(text, minus_sign, 3) == 0;
    if (snprintf(copy, sizeof copy, "%s%s", minus ? "-" : "", text + 3 * minus) >= (int)sizeof copy)
        return false;
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    *value = strtold(copy, &end);
    return end != copy && !*end && isfinite(*value);
}

int cell_level(const char *text) {
    static const char *const words[] = {"0", "1", "false", "true", "low", "high", "no", "yes"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(text, words[i]) == 0)
            return (int)(i % 2);
    long double value;
    return cell_number(text, &value) && (value == 0 || value == 1) ? value == 1 : -1;
}

/* The zone is left out: only the differences between times matter. */
static bool iso_time(const char *text, long double *whole, long double *fraction) {
    struct tm date = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &date);
    if (!rest || !*rest || !(rest = strptime(rest + 1, "%H:%M:%S", &date)))
        return false;
    *whole = (long double)timegm(&date);
    *fraction = 0;
    long double weight = 1;
    if (*rest == '.' || *rest == ',')
        for (rest++; isdigit((unsigned char)*rest); rest++)
            *fraction += (*rest - '0') * (weight /= 10);
    return strchr("Zz+- ", *rest) != NULL;
}

bool table_time(table *t, int column, picoseconds *time) {
    const char *text = table_cell(&t->row, column);
    long double seconds, fraction = 0;
    if (cell_number(text, &seconds))
        seconds *= t->unit_seconds;
    else if (!iso_time(text, &seconds, &fraction))
        return TABLE_FAIL(t, "'%.40s' is not a time: expected a number or an ISO 8601 date", text);
    if (!t->has_origin && fabsl(seconds) > CAPTURE_MAX_SECONDS)
        t->origin_seconds = seconds; /* a date: count from the capture's first second */
    t->has_origin = true;
    return capture_time(t->c, t->lines->number, seconds - t->origin_seconds + fraction, time);
}

int table_time_column(table *t) {
    static const char *const stems[] = {"timestamp", "start_time", "start time", "time", "x-axis"};
    for (int column = 0; column < t->header.count; column++) {
        const char *name = t->header.cell[column];
        /* sigrok heads the column with its unit alone. */
        t->unit_seconds = strlen(name) > 3 ? unit_seconds(name) : 0;
        if (t->unit_seconds > 0)
            return column;
        for (size_t i = 0; i < COUNT_OF(stems); i++) {
            size_t length = strlen(stems[i]);
            if (strncasecmp(name, stems[i], length) != 0 || isalnum((unsigned char)name[length]))
                continue;
            char unit[UNIT_BYTES];
            name += length + strspn(name + length, " _[(/");
            snprintf(unit, sizeof unit, "%.*s", (int)strcspn(name, " ])"), name);
            t->unit_seconds = unit_seconds(unit);
            return column;
        }
    }
    /* Rigol's, where X alone might be a channel. */
    bool rigol = strcasecmp(table_cell(&t->header, 0), "X") == 0 &&
                 strncasecmp(table_cell(&t->header, 1), "CH", 2) == 0;
    return rigol ? 0 : NO_COLUMN;
}
