/* CSV of levels or volts: a row for each sample, or for each change. */
#include "capture/analog.h"
#include "capture/heading.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    table t;
    heading h;
    channel_column columns[CAPTURE_MAX_CHANNELS];
    int text_column; /* one that was left out for its first cell, if any */
    char last_line[MAX_LINE_BYTES + 1];
} csv;

static bool find_channels(csv *f) {
    table *t = &f->t;
    int count = t->header.count > t->row.count ? t->header.count : t->row.count;
    bool has_logic = table_column(t, "logic") != NO_COLUMN;
    for (int column = 0; column < count; column++) {
        const char *name = table_cell(&t->header, column), *cell = table_cell(&t->row, column);
        bool sigrok_analog = strstr(name, "V DC") != NULL;
        bool unnamed = !t->header.count || strcasecmp(name, "logic") == 0 || sigrok_analog;
        long double volts;
        if (heading_owns(&f->h, t, column) || (sigrok_analog && has_logic) || (!unnamed && !*name))
            continue;
        if (*cell && cell_level(cell) < 0 && !cell_number(cell, &volts) && !unnamed &&
            unit_volts(table_cell(&f->h.units, column)) == 0) {
            f->text_column = column;
            continue;
        }
        char number[16];
        snprintf(number, sizeof number, "%u", t->c->channels);
        const char *unit = f->h.units.count ? table_cell(&f->h.units, column) : strrchr(name, '(');
        if (unnamed)
            name = table_cell(&f->h.listed, (int)t->c->channels);
        if (!capture_add_channel(t->c, t->lines->number, *name ? name : number))
            return false;
        f->columns[t->c->channels - 1] = (channel_column){column, unit ? unit_volts(unit) : 0};
    }
    return true;
}

static bool read_levels(csv *f, uint64_t *levels) {
    table *t = &f->t;
    if (cell_level(table_cell(&t->row, f->text_column)) >= 0)
        return TABLE_FAIL(t, "%.40s has a level here, but its first row is not 0 or 1",
                          table_cell(&t->header, f->text_column));
    uint64_t next = 0;
    for (unsigned i = 0; i < t->c->channels; i++) {
        const channel_slice *slice = &t->c->slices[i];
        const char *cell = table_cell(&t->row, f->columns[i].column);
        const char *name = channel_label(t->c, i);
        int level = slice->analog ? analog_level(slice, cell, *levels >> i & 1) : cell_level(cell);
        if (!*cell && (level < 0 || !t->lines->terminated))
            return TABLE_FAIL(t, "the row is cut short: it has no level for %s", name);
        if (level < 0)
            return TABLE_FAIL(t, "%s is '%.40s', not %s", name, cell,
                              slice->analog ? "a number" : "0 or 1");
        next |= (uint64_t)level << i;
    }
    *levels = next;
    return true;
}

static bool sample_time(table *t, uint64_t sample, picoseconds *time) {
    return capture_time(t->c, t->lines->number, sample * t->unit_seconds - t->origin_seconds, time);
}

static bool read_rows(csv *f) {
    table *t = &f->t;
    bool timed = f->h.time_column != NO_COLUMN, all_analog = true;
    uint64_t rows = 0, levels = 0;
    for (unsigned i = 0; i < t->c->channels; i++) {
        levels |= (uint64_t)t->c->slices[i].first_level << i;
        all_analog &= t->c->slices[i].analog;
    }
    picoseconds time = 0;
    line_status status = LINE_READ;
    for (; status == LINE_READ; status = lines_next(t->lines, t->c->why)) {
        const char *line = t->lines->text;
        /* Nearly every row of a long capture without times repeats the one before. */
        if (!timed && rows && strcmp(line, f->last_line) == 0) {
            rows++;
            continue;
        }
        table_split(&t->row, line, t->separator);
        if (table_row_is_filler(t))
            continue;
        memcpy(f->last_line, line, strlen(line) + 1);
        if (!read_levels(f, &levels) ||
            !(timed ? table_time(t, f->h.time_column, &time) : sample_time(t, rows, &time)) ||
            !capture_sample(t->c, t->lines->number, time, levels))
            return false;
        rows++;
    }
    /* An oscilloscope writes every sample, so its rows tell its rate. */
    if (all_analog && t->c->rate_hz == 0 && t->c->end > t->c->start)
        t->c->rate_hz = (double)(rows - 1) * PS_PER_S / (double)(t->c->end - t->c->start);
    return status == LINE_END &&
           (timed || !rows ||
            (sample_time(t, rows, &time) && capture_reach(t->c, t->lines->number, time)));
}

static bool read_volts(csv *f) {
    table *t = &f->t;
    if (!t->c->channels)
        return TABLE_FAIL(t, "%s", "it has no column of volts");
    line_status status = LINE_READ;
    for (uint64_t rows = 0; status == LINE_READ; rows++, status = table_next_row(t)) {
        const char *cell = table_cell(&t->row, f->columns[0].column);
        const double unit = f->columns[0].volts > 0 ? f->columns[0].volts : 1;
        long double value = 0;
        picoseconds time = 0;
        if (!cell_number(cell, &value))
            return *cell ? TABLE_FAIL(t, "'%.40s' is not a voltage", cell)
                         : TABLE_FAIL(t, "%s", "the row is cut short: it has no voltage");
        if (!(f->h.time_column != NO_COLUMN ? table_time(t, f->h.time_column, &time)
                                            : sample_time(t, rows, &time)) ||
            !t->c->on_volts(t->c, t->lines->number, time, (double)value * unit))
            return false;
        t->c->started = true;
    }
    return status == LINE_END;
}

bool csv_read(capture *c, line_reader *lines) {
    csv *f = allocate(1, sizeof *f);
    f->t.c = c;
    f->t.lines = lines;
    f->text_column = NO_COLUMN;
    bool ok = heading_read(&f->h, &f->t);
    if (ok && c->on_volts)
        ok = find_channels(f) && read_volts(f);
    else if (ok && decoded_starts(&f->t))
        ok = decoded_read(&f->t);
    else if (ok)
        ok = find_channels(f) && (c->read_before || analog_survey(&f->t, f->columns)) &&
             read_rows(f);
    free(f);
    return ok;
}
