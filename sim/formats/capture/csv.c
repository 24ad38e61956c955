/* CSV of levels or volts: a row for each sample, or for each change. */
#include "formats/capture/analog.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    table t;
    heading h;
    table_columns found;
    char last_line[MAX_LINE_BYTES + 1];
} csv;

static bool read_levels(csv *f, uint64_t *levels) {
    table *t = &f->t;
    uint64_t next = 0;
    for (unsigned i = 0; i < t->c->channels; i++) {
        const channel_slice *slice = &t->c->slices[i];
        const char *cell = table_cell(&t->row, f->found.channels[i].column);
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
    bool timed = f->found.time != NO_COLUMN, all_analog = true;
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
            !(timed ? table_time(t, f->found.time, &time) : sample_time(t, rows, &time)) ||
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

/* A row without volts is left out: an oscilloscope writes such rows at the ends of a record. */
static bool read_volts(csv *f) {
    table *t = &f->t;
    if (!t->c->channels)
        return TABLE_FAIL(t, "%s", "it has no column of volts");
    const channel_column *channel = &f->found.channels[0];
    uint64_t samples = 0;
    unsigned long empty_line = 0;
    line_status status = LINE_READ;
    for (uint64_t rows = 0; status == LINE_READ; rows++, status = table_next_row(t)) {
        const char *cell = table_cell(&t->row, channel->column);
        long double value = 0;
        volts_sample sample = {0};
        if (!*cell) {
            empty_line = t->lines->number;
            continue;
        }
        if (!cell_measurement(cell, &value))
            return TABLE_FAIL(t, "'%.40s' is not a voltage", cell);
        sample.volts = (float)(value * (channel->volts > 0 ? channel->volts : 1));
        if (!f->found.counted)
            sample.digit = (float)fminl(cell_last_digit(table_cell(&t->row, f->found.time)) *
                                            fabsl(t->unit_seconds) * PS_PER_S,
                                        PS_PER_S);
        if (!(f->found.time != NO_COLUMN ? table_time(t, f->found.time, &sample.time)
                                         : sample_time(t, rows, &sample.time)) ||
            !t->c->on_volts(t->c, t->lines->number, &sample))
            return false;
        samples++;
    }
    t->c->started = samples > 0;
    const bool cut = samples < 2 || (empty_line == t->lines->number && !t->lines->terminated);
    return status == LINE_END &&
           (!empty_line || !cut ||
            fail_at(t->c->why, t->c->name, empty_line, "the row is cut short: it has no voltage"));
}

bool csv_read(capture *c, line_reader *lines) {
    csv *f = allocate(1, sizeof *f);
    f->t.c = c;
    f->t.lines = lines;
    bool ok = heading_read(&f->h, &f->t);
    if (ok && !f->h.has_samples)
        ok = c->on_volts ? TABLE_FAIL(&f->t, "it has decoded bytes, and no column of volts")
                         : decoded_read(&f->t);
    else if (ok && (ok = columns_find(&f->found, &f->h, &f->t)))
        ok = c->on_volts
                 ? read_volts(f)
                 : (c->read_before || analog_survey(&f->t, f->found.channels)) && read_rows(f);
    heading_free(&f->h);
    free(f);
    return ok;
}
