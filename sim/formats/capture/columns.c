#include "formats/capture/columns.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* The names of settings, as regular expressions. */
static const char STEP[] = "(?:sampl\\w*|time|[xth])?[ _]?(?:interval|inc|increment|step)|"
                           "sampl\\w*[ _]?period|hresolution|dt";
static const char RATE[] = "sampl\\w*[ _]?(?:rate|frequency)";
static const char START[] = "start|t0|hoffset";
static const char UNITS[] = "(?:\\w+ |\\w)?units?";
static const char SOURCES[] = "source|tracename";

/* From the row of units, or else the header. */
static long double column_unit(const heading *h, const table *t, int column,
                               long double (*unit)(const char *word)) {
    const long double size = label_unit(table_cell(&h->units, column), unit);
    return size > 0 ? size : label_unit(table_cell(&t->header, column), unit);
}

static long double setting_unit(const heading *h, long double (*unit)(const char *word)) {
    g_auto(GStrv) values = heading_settings(h, UNITS);
    for (char **value = values; *value; value++)
        if (label_unit(*value, unit) > 0)
            return label_unit(*value, unit);
    return 0;
}

/* "4e-8", "40 ns" or "CH1:4e-8". */
static bool setting_seconds(const heading *h, const char *name, long double *seconds) {
    g_auto(GStrv) values = heading_settings(h, name);
    if (!*values)
        return false;
    char *text = strchr(*values, ':') ? strchr(*values, ':') + 1 : *values;
    char *unit = text + strspn(text, " +-0123456789.,eE");
    const long double size = *unit ? unit_seconds(unit) : 1;
    *unit = '\0';
    const bool good = cell_number(g_strstrip(text), seconds) && size > 0;
    *seconds = good ? *seconds * size : 0;
    return good;
}

/* A few rows out of order are left for the reading to report. */
static bool runs_one_way(const column_facts *f) {
    return MIN(f->rises, f->falls) <= 1 + MAX(f->rises, f->falls) / 8;
}

/* A time with few digits repeats, but it stands still less than a signal with one edge does. */
static bool is_axis(const heading *h, const table *t, int column) {
    const column_facts *f = &h->facts[column];
    const unsigned steps = MAX(f->rises, f->falls);
    const bool often =
        steps > 8 * MIN(f->rises, f->falls) && (steps >= 8 || 2 * steps >= f->values);
    return f->full && f->levels < f->values && column_unit(h, t, column, unit_volts) == 0 &&
           (often || (runs_one_way(f) && column_unit(h, t, column, unit_seconds) > 0));
}

static bool is_counter(const column_facts *f) {
    return f->full && f->values > 2 && !f->fractions && f->rises == f->values - 1 &&
           f->last - f->first == f->rises;
}

static bool is_named_time(const heading *h, const table *t, int column) {
    const column_facts *f = &h->facts[column];
    return names_time(table_cell(&t->header, column)) && runs_one_way(f) &&
           (f->full || 2 * f->words > h->rows->len - h->first_sample);
}

typedef enum {
    NO_TIME,
    ROW_NUMBERS,
    BY_CONTENT,
    BY_UNIT,
    BY_NAME
} time_evidence;

/* A signal may be a ramp. So without a label the times come before the signals, or else rise in
 * every row. */
static time_evidence weigh_time(const heading *h, const table *t, int column, bool after_signal) {
    const column_facts *f = &h->facts[column];
    if (is_named_time(h, t, column))
        return BY_NAME;
    if (!is_axis(h, t, column))
        return NO_TIME;
    if (column_unit(h, t, column, unit_seconds) > 0)
        return BY_UNIT;
    if (after_signal)
        return f->fractions && f->rises + 1 == f->values ? BY_CONTENT : NO_TIME;
    return column + 1 >= t->row.count ? NO_TIME : is_counter(f) ? ROW_NUMBERS : BY_CONTENT;
}

static int find_time(const heading *h, const table *t) {
    int found = NO_COLUMN;
    time_evidence best = NO_TIME;
    bool after_signal = false;
    for (int column = 0; column < TABLE_MAX_COLUMNS; column++) {
        const time_evidence evidence = weigh_time(h, t, column, after_signal);
        after_signal |= h->facts[column].full && !is_axis(h, t, column);
        if (evidence > best) {
            found = column;
            best = evidence;
        }
    }
    return found;
}

/* libsigrok 0.5 counts in the first of s, ms, us... that a sample fills. It starts at one period,
 * and rounds the period down: at 24 MHz each row adds 41 ns. */
static void use_sigrok_time(table *t, long double first) {
    long double per_second = 1, rate = t->c->rate_hz;
    while (per_second < rate)
        per_second *= 1000;
    long double period = floorl(per_second / rate);
    if (first == period) {
        t->unit_seconds = 1 / (period * rate);
        t->origin_seconds = 1 / rate;
    } else if (t->unit_seconds == 0) {
        t->unit_seconds = 1 / per_second;
    }
}

static bool find_rate(const heading *h, table *t) {
    if (t->c->rate_hz > 0)
        return true;
    g_auto(GStrv) rates = heading_settings(h, RATE);
    long double step = 0;
    if (setting_seconds(h, STEP, &step)) {
        if (!(step >= 1.0L / PS_PER_S && step <= 1))
            return TABLE_FAIL(t, "an increment of %Lg s is not from 1 ps to 1 s", step);
        t->c->rate_hz = (double)(1 / step);
    } else if (*rates) {
        parse_rate(*rates, &t->c->rate_hz);
    }
    return true;
}

static bool count_samples(table_columns *found, const heading *h, table *t) {
    long double start = 0;
    found->counted = true;
    if (setting_seconds(h, START, &start))
        t->origin_seconds = -start;
    if (!capture_need_rate(t->c, t->lines->number))
        return false;
    t->unit_seconds = 1 / (long double)t->c->rate_hz;
    return true;
}

static bool find_time_base(table_columns *found, const heading *h, table *t) {
    if (found->time == NO_COLUMN)
        return find_rate(h, t) && count_samples(found, h, t);
    const column_facts *f = &h->facts[found->time];
    const bool named = is_named_time(h, t, found->time);
    t->unit_seconds = column_unit(h, t, found->time, unit_seconds);
    if (named && h->listed.count && (t->c->rate_hz > 0 || t->unit_seconds == 0)) {
        if (!capture_need_rate(t->c, t->lines->number))
            return false;
        use_sigrok_time(t, f->first);
    }
    if (t->unit_seconds == 0 && !f->fractions) {
        /* Whole numbers count samples. The file's own rate is for one sample a row. */
        if (f->rises + 1 == f->values && f->last - f->first < 2 * f->rises && !find_rate(h, t))
            return false;
        if (t->c->rate_hz > 0 ? !named || is_counter(f) : !named && is_counter(f))
            return count_samples(found, h, t);
    }
    if (t->unit_seconds == 0)
        t->unit_seconds = setting_unit(h, unit_seconds);
    if (t->unit_seconds == 0) {
        if (!named && !f->fractions)
            return capture_need_rate(t->c, t->lines->number);
        if (*table_cell(&h->units, found->time) == '(')
            return TABLE_FAIL(t, "the time's unit %.40s is not s, ms, us, ns or ps",
                              h->units.cell[found->time]);
        t->unit_seconds = 1;
        if (!t->c->on_volts) /* in any other unit, video would fail for its rate */
            capture_note(t->c, "the time column names no unit, so it is read as seconds");
    }
    /* OWON counts its times down. Only its row numbers tell that from a table sorted backwards. */
    for (int column = 0; column < TABLE_MAX_COLUMNS; column++)
        if (f->falls && !f->rises && is_counter(&h->facts[column]))
            t->unit_seconds = -fabsl(t->unit_seconds);
    return true;
}

/* Row numbers are no channel, and nor are the times again, as each channel may have them. */
static bool is_channel(const table_columns *found, const heading *h, const table *t, int column) {
    const column_facts *f = &h->facts[column];
    const char *name = table_cell(&t->header, column);
    const bool in_volts = column_unit(h, t, column, unit_volts) > 0;
    const column_facts *time = found->time == NO_COLUMN ? NULL : &h->facts[found->time];
    const bool with_time = time && is_axis(h, t, column) &&
                           fabsl((f->last - f->first) / (time->last - time->first) - 1) < 0.01L;
    if (column == found->time || with_time || is_named_time(h, t, column) ||
        (!in_volts && is_counter(f)) ||
        (is_axis(h, t, column) && column_unit(h, t, column, unit_seconds) > 0) ||
        (strstr(name, "V DC") && table_column(t, "logic") != NO_COLUMN))
        return false;
    return f->full || (*name && f->values > f->words) ||
           (in_volts && column > found->time && !f->words);
}

static bool find_channels(table_columns *found, const heading *h, table *t) {
    int columns[TABLE_MAX_COLUMNS], count = 0, named = 0;
    for (int column = 0; column < TABLE_MAX_COLUMNS; column++)
        if (is_channel(found, h, t, column)) {
            columns[count++] = column;
            named += *table_cell(&t->header, column) != '\0';
        }
    /* The last row above the samples may be no header, but one more setting. */
    const bool headed = 2 * named > count;
    g_auto(GStrv) sources = heading_settings(h, SOURCES);
    const bool titled =
        headed && !h->units.count && names_time(table_cell(&t->header, found->time));
    const bool sourced = !titled && (int)g_strv_length(sources) == count;
    const long double usual_volts = setting_unit(h, unit_volts);
    for (int i = 0; i < count; i++) {
        const char *name = sourced ? sources[i] : headed ? table_cell(&t->header, columns[i]) : "";
        if (headed && !*name)
            continue;
        if (!*name || strcasecmp(name, "logic") == 0 || strstr(name, "V DC"))
            name = table_cell(&h->listed, (int)t->c->channels);
        g_autofree char *number = g_strdup_printf("%u", t->c->channels);
        if (!capture_add_channel(t->c, t->lines->number, *name ? name : number))
            return false;
        const column_facts *f = &h->facts[columns[i]];
        long double volts = column_unit(h, t, columns[i], unit_volts);
        volts = volts > 0 ? volts : usual_volts;
        if (f->grouped && f->grouped >= f->fractions && volts > 0 && volts < 1 &&
            (f->hundreds || (t->c->on_volts && t->c->channels == 1)))
            return TABLE_FAIL(t,
                              "in %s, a point or comma may mark thousands or decimals: save it "
                              "without separators of thousands",
                              channel_label(t->c, t->c->channels - 1));
        /* A name such as V_SYNC does not make volts of levels. */
        const bool logic = volts == 1 && f->full && f->levels == f->values;
        found->channels[t->c->channels - 1] =
            (channel_column){columns[i], logic ? 0 : (double)volts};
    }
    return true;
}

bool columns_find(table_columns *found, const heading *h, table *t) {
    found->time = find_time(h, t);
    return find_time_base(found, h, t) && find_channels(found, h, t);
}
