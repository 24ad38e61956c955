#include "formats/capture/table.h"

#include <ctype.h>
#include <glib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define MINUS_SIGN "\xE2\x88\x92"
#define LARGEST_VALUE 1e15 /* SCPI writes an infinite one as 9.9e37 */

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

/* Where spaces separate, a unit in brackets belongs to the name before it. */
static bool ends_cell(const char *cell, const char *at, char separator) {
    return *at == separator &&
           !(*at == ' ' && at[1] && strchr("([", at[1]) && isalpha((unsigned char)*cell));
}

void table_split(table_row *row, const char *line, char separator) {
    char *at = memcpy(row->text, line, strlen(line) + 1);
    row->count = 0;
    for (int column = 0; at && column < TABLE_MAX_COLUMNS; column++) {
        char *cell = at += strspn(at, " ");
        for (bool quoted = false; *at && (quoted || !ends_cell(cell, at, separator)); at++)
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

bool cell_number(const char *text, long double *value) {
    char copy[64], *end = NULL;
    bool minus = g_str_has_prefix(text, MINUS_SIGN);
    if (snprintf(copy, sizeof copy, "%s%s", minus ? "-" : "", text + 3 * minus) >= (int)sizeof copy)
        return false;
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    *value = strtold(copy, &end);
    return end != copy && !*end && isfinite(*value);
}

bool cell_measurement(const char *text, long double *value) {
    const bool minus = *text == '-' || g_str_has_prefix(text, MINUS_SIGN);
    const char *size = text + (minus && *text != '-' ? strlen(MINUS_SIGN) : minus || *text == '+');
    const bool beyond = strcmp(size, "\xE2\x88\x9E") == 0 || strcasecmp(size, "inf") == 0 ||
                        strcasecmp(size, "infinity") == 0;
    if (!beyond && !cell_number(text, value))
        return false;
    if (beyond || fabsl(*value) > LARGEST_VALUE)
        *value = minus ? -INFINITY : INFINITY;
    return true;
}

double cell_last_digit(const char *text) {
    const char *point = text + strcspn(text, ".,"), *exponent = text + strcspn(text, "eE");
    const double decimals = *point ? (double)strspn(point + 1, "0123456789") : 0;
    return pow(10, (*exponent ? (double)strtol(exponent + 1, NULL, 10) : 0) - decimals);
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

bool cell_any_value(const char *text, long double *value) {
    long double fraction = 0;
    if (cell_measurement(text, value))
        return true;
    if (iso_time(text, value, &fraction)) {
        *value += fraction;
        return true;
    }
    *value = cell_level(text);
    return *value >= 0;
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

long double label_unit(const char *label, long double (*unit)(const char *word)) {
    /* "500 mV" is a setting, where "1 (mV)" is a channel. */
    if (isdigit((unsigned char)*label) && !strpbrk(label, "(["))
        return 0;
    g_autoptr(GString) text = g_string_new(label);
    g_string_replace(text, "\xEF\xBC\x88", "(", 0); /* the wide brackets of Chinese and Japanese */
    g_string_replace(text, "\xEF\xBC\x89", ")", 0);
    g_auto(GStrv) words = g_strsplit_set(text->str, " _/,:()[]", -1);
    long double found = 0;
    for (char **word = words; *word; word++)
        found = unit(*word) > 0 ? unit(*word) : found;
    return found;
}

bool names_time(const char *label) {
    static const char *const stems[] = {"timestamp", "start_time", "start time", "time", "x-axis"};
    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (strncasecmp(label, stems[i], strlen(stems[i])) == 0 &&
            !isalnum((unsigned char)label[strlen(stems[i])]))
            return true;
    /* sigrok heads the column with its unit alone. */
    return strlen(label) > 3 && unit_seconds(label) > 0;
}

int table_time_column(table *t) {
    for (int column = 0; column < t->header.count; column++)
        if (names_time(t->header.cell[column])) {
            t->unit_seconds = label_unit(t->header.cell[column], unit_seconds);
            return column;
        }
    return NO_COLUMN;
}
