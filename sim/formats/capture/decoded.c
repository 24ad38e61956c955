/* Gathers the rows of a table of decoded bytes into frames. A first pass finds which analysers the
 * table holds, and whether it marks where their frames end. */
#include "formats/capture/saleae.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_ANALYSERS = 16, /* that a message lists */
    PAUSE_IN_BYTES = 4  /* where no end is marked, a gap of so many bytes ends a frame */
};

/* For a table without times. A frame's pause outlasts an erase. */
#define MADE_UP_BYTE_PS (100 * PS_PER_US)
#define MADE_UP_PAUSE_PS PS_PER_MS

typedef struct {
    char analysers[MAX_ANALYSERS][CHANNEL_NAME_BYTES];
    size_t analyser_count;
    uint64_t rows;
    bool marks_ends, lacks_ids;
    picoseconds last_row, shortest_gap; /* 0: none yet */
    char packet_id[CHANNEL_NAME_BYTES];
    bus_frame frame;
} decoded_bus;

typedef struct {
    table *t;
    saleae_columns columns;
    decoded_bus serial, i2c;
    bool open, knows_enable, nested;
    uint64_t foreign_rows;
    picoseconds now;
} decoded;

static const char *cell(const decoded *d, int column) {
    return table_cell(&d->t->row, column);
}

static bool same_name(const char kept[CHANNEL_NAME_BYTES], const char *name) {
    return strncmp(kept, name, CHANNEL_NAME_BYTES - 1) == 0;
}

static void keep_name(char kept[CHANNEL_NAME_BYTES], const char *name) {
    snprintf(kept, CHANNEL_NAME_BYTES, "%.*s", CHANNEL_NAME_BYTES - 1, name);
}

static bool has_analyser(const decoded_bus *b, const char *name) {
    for (size_t i = 0; i < b->analyser_count; i++)
        if (same_name(b->analysers[i], name))
            return true;
    return false;
}

static bool is_wanted(const decoded *d) {
    return !d->t->c->analyser || strcmp(cell(d, d->columns.name), d->t->c->analyser) == 0;
}

static bool read_time(decoded *d, row_kind kind) {
    if (d->columns.time != NO_COLUMN)
        return table_time(d->t, d->columns.time, &d->now);
    picoseconds step = kind < ROW_SERIAL ? MADE_UP_PAUSE_PS : MADE_UP_BYTE_PS;
    return capture_time(d->t->c, d->t->lines->number, (long double)(d->now + step) / PS_PER_S,
                        &d->now);
}

static bool survey_row(decoded *d, row_kind kind) {
    decoded_bus *b = kind <= ROW_BOUNDARY || kind == ROW_SERIAL ? &d->serial : &d->i2c;
    const char *name = cell(d, d->columns.name), *id = cell(d, d->columns.packet);
    bool names_a_bus = kind >= ROW_SERIAL && kind != ROW_DATA;
    if (names_a_bus && !has_analyser(b, name) && b->analyser_count < MAX_ANALYSERS)
        keep_name(b->analysers[b->analyser_count++], name);
    if (!is_wanted(d) || kind == ROW_OTHER)
        return true;
    d->knows_enable |= kind == ROW_ENABLE || kind == ROW_DISABLE;
    d->nested |= kind == ROW_ENABLE && d->open;
    d->open = kind == ROW_ENABLE || (d->open && kind != ROW_DISABLE);
    if (kind != ROW_SERIAL && kind != ROW_ADDRESSED_DATA) {
        /* Without types, a row without bytes may as well be another analyser's. */
        b->marks_ends |= kind != ROW_BOUNDARY || !b->analyser_count || has_analyser(b, name);
        return true;
    }
    if (!read_time(d, kind))
        return false;
    picoseconds gap = d->now - b->last_row;
    if (b->rows++ && gap > 0 && (!b->shortest_gap || gap < b->shortest_gap))
        b->shortest_gap = gap;
    b->last_row = d->now;
    b->lacks_ids |= d->columns.packet != NO_COLUMN && !*id;
    b->marks_ends |= *id && *b->packet_id && !same_name(b->packet_id, id);
    keep_name(b->packet_id, id);
    return true;
}

static bool fail_with_analysers(const decoded *d, const char *cause) {
    char list[sizeof d->t->c->why->text] = "";
    const decoded_bus *const buses[] = {&d->serial, &d->i2c};
    for (size_t b = 0; b < COUNT_OF(buses); b++)
        for (size_t i = 0; i < buses[b]->analyser_count; i++)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s'%.60s'",
                     *list ? ", " : "", buses[b]->analysers[i]);
    return fail_at(d->t->c->why, d->t->c->name, 0, "%s: %s", cause, list);
}

static bool check_analysers(const decoded *d) {
    const char *wanted = d->t->c->analyser;
    if (!d->serial.analyser_count && !d->i2c.analyser_count)
        return fail_at(d->t->c->why, d->t->c->name, 0, "no row holds a byte of SPI or I2C");
    if (wanted && d->columns.name == NO_COLUMN)
        return fail_at(d->t->c->why, d->t->c->name, 0, "--analyser needs a column of their names");
    if (wanted)
        return has_analyser(&d->serial, wanted) || has_analyser(&d->i2c, wanted) ||
               fail_with_analysers(d, "--analyser names none of the table's");
    return (d->serial.analyser_count <= 1 && d->i2c.analyser_count <= 1) ||
           fail_with_analysers(d,
                               "several analysers of one bus; choose the chip's with --analyser");
}

static void tell_ends(const decoded *d, const decoded_bus *b) {
    if (b->rows < 2 || (b->marks_ends && !b->lacks_ids))
        return;
    const char *cause = b->lacks_ids ? "Packet ID is blank"
                        : d->columns.packet != NO_COLUMN
                            ? "Packet ID never changes"
                            : "the table does not mark where frames end";
    if (d->columns.time == NO_COLUMN || !b->shortest_gap)
        capture_note(d->t->c, "%s, and no times show a pause, so its frames are joined", cause);
    else
        capture_note(d->t->c,
                     "%s, so frames are split at each pause of over %g us; closer ones are joined",
                     cause, (double)b->shortest_gap * PAUSE_IN_BYTES / PS_PER_US);
}

static void tell_choices(const decoded *d) {
    capture *c = d->t->c;
    tell_ends(d, &d->serial);
    tell_ends(d, &d->i2c);
    if (d->columns.time == NO_COLUMN)
        capture_note(c, "the table has no times, so they are made up");
    if (d->nested)
        capture_note(c, "a frame starts inside another, so two analysers may be mixed: export the "
                        "table with its name column");
    if (d->i2c.analyser_count && d->columns.read == NO_COLUMN && d->columns.words == NO_COLUMN)
        capture_note(c, "the table has no read column, so each 7-bit address is taken for a write");
    if (!c->analyser && d->columns.name != NO_COLUMN && d->serial.analyser_count &&
        d->i2c.analyser_count)
        capture_note(c, "both '%s' and '%s' are read; --analyser picks one", d->serial.analysers[0],
                     d->i2c.analysers[0]);
}

static bool finish(decoded *d, bus_frame *frame, picoseconds end) {
    frame->end = end;
    bool ok = !frame->count || d->t->c->on_frame(d->t->c, frame);
    frame->count = 0;
    frame->head_missing = false;
    return ok;
}

static bool finish_at_last_byte(decoded *d, bus_frame *frame) {
    return !frame->count || finish(d, frame, frame->bytes[frame->count - 1].time);
}

static bool add_byte(decoded *d, bus_frame *frame, uint8_t byte, bool refused) {
    if (!frame->count && (frame->i2c || !d->open))
        frame->start = d->now;
    return frame_add(d->t->c, frame, d->now, byte, refused);
}

/* Ends the frame before this row, if its Packet ID or a pause says so. */
static bool split_before(decoded *d, decoded_bus *b, bool other_address) {
    const char *id = cell(d, d->columns.packet);
    bool unmarked = !b->marks_ends || (b->lacks_ids && !*id);
    bool paused = b->shortest_gap && (d->now - b->last_row - 1) / PAUSE_IN_BYTES >= b->shortest_gap;
    bool ends = other_address || !same_name(b->packet_id, id) || (unmarked && paused);
    keep_name(b->packet_id, id);
    b->last_row = d->now;
    return !ends || finish_at_last_byte(d, &b->frame);
}

static bool take_bytes(decoded *d, row_kind kind) {
    bus_frame *serial = &d->serial.frame, *i2c = &d->i2c.frame;
    row_bytes row;
    if (kind == ROW_DATA && !i2c->count) /* the capture starts inside a transfer */
        return true;
    if (!saleae_bytes(d->t, &d->columns, kind, &row))
        return false;
    switch (kind) {
    case ROW_SERIAL:
        serial->head_missing = d->knows_enable && !d->open;
        return split_before(d, &d->serial, false) && add_byte(d, serial, row.value, false);
    case ROW_ADDRESS:
        return finish_at_last_byte(d, i2c) && add_byte(d, i2c, row.address, row.refused);
    case ROW_DATA:
        return add_byte(d, i2c, row.value, row.refused);
    default:
        return split_before(d, &d->i2c, i2c->bytes[0].value != row.address) &&
               (i2c->count || add_byte(d, i2c, row.address, !row.has_value)) &&
               (!row.has_value || add_byte(d, i2c, row.value, row.refused));
    }
}

static bool take_row(decoded *d, row_kind kind) {
    const char *name = cell(d, d->columns.name);
    bool of_serial = has_analyser(&d->serial, name), of_i2c = has_analyser(&d->i2c, name);
    if (d->columns.type != NO_COLUMN && !*cell(d, d->columns.type))
        return TABLE_FAIL(d->t, "the row has no type, such as result, address or data");
    if (!is_wanted(d) || kind == ROW_OTHER || (!of_serial && !of_i2c)) {
        d->foreign_rows++;
        return true;
    }
    if (!read_time(d, kind) || !capture_reach(d->t->c, d->t->lines->number, d->now))
        return false;
    if (kind >= ROW_SERIAL)
        return take_bytes(d, kind);
    if (kind == ROW_CONDITION || !of_serial)
        return finish(d, &d->i2c.frame, d->now);
    bool ok = finish(d, &d->serial.frame, d->now);
    d->open = kind == ROW_ENABLE;
    d->serial.frame.start = d->now;
    return ok;
}

static bool pass(decoded *d, bool (*take)(decoded *d, row_kind kind)) {
    d->now = 0;
    d->open = false;
    line_status status;
    while ((status = table_next_row(d->t)) == LINE_READ)
        if (!take(d, saleae_kind(d->t, &d->columns)))
            return false;
    return status == LINE_END;
}

static bool read_table(decoded *d) {
    table_place header;
    table_mark(d->t, &header);
    if (!pass(d, survey_row) || !check_analysers(d) || !table_return(d->t, &header) ||
        !pass(d, take_row))
        return false;
    tell_choices(d);
    if (d->foreign_rows)
        capture_note(d->t->c, "rows of other analysers or types are left out: %llu",
                     (unsigned long long)d->foreign_rows);
    d->serial.frame.tail_missing = d->knows_enable;
    d->i2c.frame.tail_missing = d->columns.type != NO_COLUMN;
    return finish_at_last_byte(d, &d->serial.frame) && finish_at_last_byte(d, &d->i2c.frame);
}

bool decoded_read(table *t) {
    decoded *d = allocate(1, sizeof *d);
    d->t = t;
    d->i2c.frame.i2c = t->c->decoded = true;
    bool ok = saleae_find_columns(t, &d->columns);
    if (t->unit_seconds == 0)
        t->unit_seconds = 1;
    ok = ok && read_table(d);
    free(d);
    return ok;
}
