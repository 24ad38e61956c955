#include "formats/capture/heading.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    TOP_LINES = 2000,
    SIDE_ROWS = 30 /* of samples, beside which there may be settings */
};

typedef struct {
    unsigned long line;
    char *text;
    int count;
    char **cells;
} top_row;

static void free_row(void *data) {
    top_row *row = data;
    g_strfreev(row->cells);
    g_free(row->text);
    g_free(row);
}

void heading_free(heading *h) {
    g_ptr_array_unref(h->rows);
}

static const top_row *row_at(const heading *h, unsigned row) {
    return h->rows->pdata[row];
}

static const char *cell_at(const heading *h, unsigned row, int column) {
    return row < h->rows->len && column < row_at(h, row)->count ? row_at(h, row)->cells[column]
                                                                : "";
}

/* A spreadsheet may have quoted, split and padded sigrok's comments, so look for words only. */
static bool take_comment(heading *h, capture *c, const char *line) {
    const char *start = line + strspn(line, " \t\",;#|"), *colon = strchr(start, ':');
    if (colon && strncasecmp(start, "Channels (", 10) == 0) {
        g_autofree char *names = g_strdelimit(g_strdup(colon + 1), "\t;|", ',');
        table_split(&h->listed, g_strdelimit(names, "\"", ' '), ',');
        return true;
    }
    if (strncmp(start, "META ", 5) == 0)
        start += 5;
    if (!colon || strncasecmp(start, "Samplerate:", 11) != 0)
        return false;
    return c->rate_hz > 0 || parse_rate(colon + 1, &c->rate_hz);
}

/* Stops early, with the table's header set, at a table of decoded bytes. */
static bool read_top(heading *h, table *t) {
    line_status status = LINE_READ;
    for (; status == LINE_READ && t->lines->number <= TOP_LINES;
         status = lines_next(t->lines, t->c->why)) {
        const char *line = t->lines->text;
        t->separator = table_separator(line);
        table_split(&t->header, line, t->separator);
        if (take_comment(h, t->c, line) || !t->header.count)
            continue;
        if (t->header.count > 1 && decoded_starts(t))
            return true;
        const top_row row = {.line = t->lines->number, .text = g_strdup(line)};
        g_ptr_array_add(h->rows, g_memdup2(&row, sizeof row));
    }
    t->header.count = 0;
    return status != LINE_ERROR;
}

/* The samples' separator holds for each row that has it. Spaces separate only if they do so in the
 * samples, and a comment's mark is then no column. The last row may be cut, so it tells nothing. */
static void split_rows(heading *h, table *t) {
    const char *sample = h->rows->len ? row_at(h, h->rows->len - 1 - (h->rows->len > 2))->text : "";
    t->separator = table_separator(sample);
    table_split(&t->row, sample, t->separator);
    const bool spaced = t->separator == ' ' && t->row.count > 1;
    for (unsigned i = 0; i < h->rows->len; i++) {
        top_row *row = h->rows->pdata[i];
        char separator = table_separator(row->text);
        if (t->separator != ' ' && strchr(row->text, t->separator))
            separator = t->separator;
        else if (separator == ' ' && !spaced)
            separator = ',';
        table_split(&t->row, row->text + (separator == ' ' ? strspn(row->text, "#%") : 0),
                    separator);
        row->cells = g_new0(char *, (size_t)t->row.count + 1);
        for (; row->count < t->row.count; row->count++)
            row->cells[row->count] = g_strdup(t->row.cell[row->count]);
    }
}

static bool is_value(const char *cell) {
    long double value;
    return cell_any_value(cell, &value);
}

/* "1,240" or "12.500". */
static bool has_thousands_shape(const char *cell) {
    cell += *cell == '-';
    const size_t digits = strspn(cell, "0123456789");
    return *cell != '0' && digits >= 1 && digits <= 2 && strlen(cell) == digits + 4 &&
           strchr(".,", cell[digits]) && strspn(cell + digits + 1, "0123456789") == 3;
}

static void survey_columns(heading *h, unsigned from) {
    memset(h->facts, 0, sizeof h->facts);
    for (unsigned row = from; row < h->rows->len; row++)
        for (int column = 0; column < row_at(h, row)->count; column++) {
            column_facts *f = &h->facts[column];
            const char *cell = cell_at(h, row, column);
            long double value;
            if (!cell_any_value(cell, &value)) {
                f->words += *cell != '\0';
                continue;
            }
            if (!f->values++)
                f->first = f->last = value;
            f->levels += value == 0 || value == 1;
            f->fractions += value != floorl(value);
            f->grouped += has_thousands_shape(cell);
            f->hundreds += fabsl(value) >= 100 && value == floorl(value);
            f->rises += value > f->last;
            f->falls += value < f->last;
            f->last = value;
        }
    unsigned most = 1;
    for (int column = 0; column < TABLE_MAX_COLUMNS; column++)
        most = MAX(most, h->facts[column].values);
    for (int column = 0; column < TABLE_MAX_COLUMNS; column++)
        h->facts[column].full = 2 * h->facts[column].values >= most;
}

static int next_full(const heading *h, int column) {
    while (column < TABLE_MAX_COLUMNS && !h->facts[column].full)
        column++;
    return column;
}

/* Columns of levels may be headed 0, 1, 2... A key that only rises counts rows instead. */
static bool numbers_channels(const heading *h, unsigned row, int key) {
    long double value = 0, before = -1;
    for (int column = 0; column < row_at(h, row)->count; column++, before = value)
        if (!cell_number(cell_at(h, row, column), &value) || value <= before)
            return false;
    return row_at(h, row)->count > 2 && h->facts[key].levels == h->facts[key].values &&
           !h->facts[key].rises == !h->facts[key].falls;
}

/* `key` is the first full column. A row with one bad cell is a sample too, so that a message names
 * the cell. Settings may stand to the left of the samples, where there is room for two cells. */
static bool is_sample(const heading *h, unsigned row, int key) {
    const int other = next_full(h, key + 1) < TABLE_MAX_COLUMNS ? next_full(h, key + 1) : key;
    const bool setting = key == 1 && *cell_at(h, row, 0) && !h->facts[0].words;
    const bool goes_on = row + 1 == h->rows->len ? key == 0
                                                 : is_value(cell_at(h, row + 1, key)) ||
                                                       is_value(cell_at(h, row + 1, other));
    if (setting || !goes_on || numbers_channels(h, row, key))
        return false;
    if (is_value(cell_at(h, row, key)))
        return row_at(h, row)->count > other;
    return row && names_time(cell_at(h, row - 1, key)) && is_value(cell_at(h, row, other));
}

static bool holds_values(const heading *h, unsigned row) {
    for (int column = 0; column < row_at(h, row)->count; column++)
        if (is_value(cell_at(h, row, column)))
            return true;
    return false;
}

/* Of the rows with values, the later half shows the shape of a sample. */
static void find_samples(heading *h) {
    g_autoptr(GArray) valued = g_array_new(false, false, sizeof(unsigned));
    for (unsigned row = 0; row < h->rows->len; row++)
        if (holds_values(h, row))
            g_array_append_val(valued, row);
    h->first_sample = h->rows->len;
    if (!valued->len)
        return;
    survey_columns(h, g_array_index(valued, unsigned, (valued->len - 1) / 2));
    const int key = next_full(h, 0);
    for (h->first_sample = 0; h->first_sample < h->rows->len; h->first_sample++)
        if (is_sample(h, h->first_sample, key))
            break;
    survey_columns(h, h->first_sample);
    for (int column = 0; column < key; column++)
        h->facts[column] = (column_facts){.words = h->facts[column].words};
}

/* Takes the nearest row above `*row` that has several cells and is no comment. */
static void take_labels(const heading *h, unsigned *row, table_row *labels) {
    const int least = h->has_samples ? MIN(row_at(h, h->first_sample)->count, 2) : 2;
    labels->count = 0;
    while (*row && !labels->count) {
        const top_row *above = row_at(h, --*row);
        if (above->count >= least &&
            !g_str_has_prefix(above->text + strspn(above->text, " \""), "; "))
            for (; labels->count < above->count; labels->count++)
                labels->cell[labels->count] = above->cells[labels->count];
    }
}

static bool is_unit(const char *cell, long double (*unit)(const char *word)) {
    cell += strspn(cell, "([");
    g_autofree char *bare = g_strndup(cell, strcspn(cell, ")]"));
    return unit(bare) > 0;
}

/* One unit alone may be a name, as in "s,CS,SCLK". Rigol's unit of row numbers is "Sequence". */
static bool are_units(const table_row *row, const table_row *above) {
    for (int column = 0; above->count && column < row->count; column++) {
        const char *cell = table_cell(row, column);
        if ((is_unit(cell, unit_seconds) || is_unit(cell, unit_volts) ||
             strcasecmp(cell, "Sequence") == 0) &&
            (is_unit(table_cell(row, column + 1), unit_volts) ||
             names_time(table_cell(above, column)) || *cell == '('))
            return true;
    }
    return false;
}

bool heading_read(heading *h, table *t) {
    table_place start;
    table_mark(t, &start);
    h->rows = g_ptr_array_new_with_free_func(free_row);
    if (!read_top(h, t) || t->header.count)
        return t->header.count;
    split_rows(h, t);
    find_samples(h);
    h->has_samples = h->first_sample < h->rows->len;
    unsigned row = h->first_sample;
    take_labels(h, &row, &h->units);
    take_labels(h, &row, &t->header);
    if (!are_units(&h->units, &t->header)) {
        memcpy(t->header.cell, h->units.cell, sizeof t->header.cell);
        t->header.count = h->units.count;
        h->units.count = 0;
    }
    if (!h->has_samples)
        return h->listed.count || h->units.count || table_time_column(t) != NO_COLUMN
                   ? TABLE_FAIL(t, "the capture is empty or cut: it has no row of samples")
                   : fail_at(t->c->why, t->c->name, 1, "not a capture: expected %sCSV with %s",
                             t->c->on_volts ? "" : "sigrok .sr, DSView .dsl, VCD, or ",
                             t->c->on_volts ? "a column of volts" : "columns of levels or volts");
    bool good = table_return(t, &start);
    while (good && t->lines->number < row_at(h, h->first_sample)->line)
        good = lines_next(t->lines, t->c->why) == LINE_READ ||
               TABLE_FAIL(t, "cannot read it a second time");
    table_split(&t->row, t->lines->text, t->separator);
    return good;
}

/* A value follows its name after ':' or '=', or in the cells to its right, or else stands below. */
char **heading_settings(const heading *h, const char *name) {
    g_autofree char *pattern = g_strdup_printf("^[#%%\\s]*(?:%s)\\s*(?:[:=]\\s*(.*))?$", name);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GStrvBuilder) values = g_strv_builder_new();
    for (unsigned row = 0; row < MIN(h->rows->len, h->first_sample + SIDE_ROWS); row++) {
        bool taking = false;
        for (int column = 0; column < row_at(h, row)->count; column++) {
            const char *cell = cell_at(h, row, column), *below = cell_at(h, row + 1, column);
            g_autoptr(GMatchInfo) match = NULL;
            if (g_regex_match(regex, cell, 0, &match)) {
                g_autofree char *rest = g_match_info_fetch(match, 1);
                const char *value = rest && *rest                                         ? rest
                                    : !h->facts[column].full && column && is_value(below) ? below
                                                                                          : NULL;
                if (value)
                    g_strv_builder_add(values, value);
                taking = !value;
            } else if ((taking &= *cell != '\0')) {
                g_strv_builder_add(values, cell);
            }
        }
    }
    return g_strv_builder_end(values);
}
