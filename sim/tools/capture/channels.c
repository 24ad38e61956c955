/* Chooses each pin's channel: the user's word first, then the names, then the activity. */
#include "tools/capture/channels.h"

#include <string.h>

typedef struct {
    wiring *w;
    const capture *c;
    const survey *s;
} chooser;

static bool is_free(const wiring *w, int channel) {
    for (role r = 0; r < ROLE_COUNT; r++)
        if (w->channel[r] == channel)
            return false;
    return true;
}

static bool may_be(const wiring *w, role r, int channel) {
    return w->channel[r] == NO_CHANNEL ? is_free(w, channel) : w->channel[r] == channel;
}

static void assign(wiring *w, role r, int channel, const char *reason) {
    if (w->channel[r] == NO_CHANNEL && channel != NO_CHANNEL) {
        w->channel[r] = channel;
        w->reason[r] = reason;
    }
}

/* The free channel whose name fits the user's best, or else the pin's. */
static int find_name(const chooser *k, role r) {
    int best = NO_CHANNEL, most = 0;
    for (int i = 0; i < (int)k->c->channels; i++) {
        const channel_name *name = &k->c->names[i];
        int fit = k->c->given[r] ? name_likeness(name, k->c->given[r])
                                 : role_likelihood(name->path + name->leaf, r);
        if (fit > most && is_free(k->w, i)) {
            most = fit;
            best = i;
        }
    }
    return best;
}

/* The chip's reset is active low. One that is low for most of the traffic is some other reset. */
static void doubt_reset(const chooser *k) {
    const int *pins = k->w->channel;
    int clock = pins[ROLE_SCLK] != NO_CHANNEL ? pins[ROLE_SCLK] : pins[ROLE_SCL];
    if (!k->c->given[ROLE_RST] && pins[ROLE_RST] != NO_CHANNEL &&
        2 * k->s->edges_while_low[pins[ROLE_RST]][clock] > k->s->edges[clock])
        k->w->channel[ROLE_RST] = NO_CHANNEL;
}

static void guess_pair(chooser *k, const channel_pairs scores, role framer, role clock) {
    int64_t best = 0;
    int best_framer = NO_CHANNEL, best_clock = NO_CHANNEL;
    for (int a = 0; a < (int)k->c->channels; a++)
        for (int b = 0; b < (int)k->c->channels; b++)
            if (a != b && may_be(k->w, framer, a) && may_be(k->w, clock, b) &&
                scores[a][b] > best) {
                best = scores[a][b];
                best_framer = a;
                best_clock = b;
            }
    assign(k->w, framer, best_framer, "by activity");
    assign(k->w, clock, best_clock, "by activity");
}

/* The busiest channel inside the frames that changes at most once a clock. */
static void guess_data(chooser *k) {
    int cs = k->w->channel[ROLE_CS], clock = k->w->channel[ROLE_SCLK], best = NO_CHANNEL;
    if (cs == NO_CHANNEL || clock == NO_CHANNEL)
        return;
    const int64_t *edges = k->s->edges_while_low[cs];
    for (int i = 0; i < (int)k->c->channels; i++)
        if (is_free(k->w, i) && edges[i] && edges[i] <= edges[clock] &&
            (best == NO_CHANNEL || edges[i] > edges[best]))
            best = i;
    assign(k->w, ROLE_SIN, best, "by activity");
}

/* The first pin of a bus that has no channel, or ROLE_COUNT. A bus with a gap is dropped. */
static role keep_if_whole(wiring *w, role first, role last) {
    for (role missing = first; missing <= last; missing++)
        if (w->channel[missing] == NO_CHANNEL) {
            for (role r = first; r <= last; r++)
                w->channel[r] = NO_CHANNEL;
            return missing;
        }
    return ROLE_COUNT;
}

static bool fail_with_channels(const capture *c, const char *cause, const char *name) {
    char list[sizeof c->why->text] = "";
    for (size_t i = 0, length = 0; i < c->channels && length < sizeof list; i++)
        length += (size_t)snprintf(list + length, sizeof list - length, "%s'%s'", i ? ", " : "",
                                   channel_label(c, (unsigned)i));
    return fail_at(c->why, c->name, 0, "%s '%s'. The capture's channels are %s", cause, name, list);
}

bool choose_channels(wiring *w, const capture *c, const survey *s) {
    static const char unknown[] = "use --cs, --sclk and --sin, or --scl and --sda: neither the "
                                  "names nor the activity tell which channel is";
    const char *const *given = c->given;
    chooser k = {w, c, s};
    for (role r = 0; r < ROLE_COUNT; r++)
        w->channel[r] = NO_CHANNEL;
    for (role r = 0; r < ROLE_COUNT; r++) {
        if (!given[r])
            continue;
        for (role earlier = 0; earlier < r; earlier++)
            if (given[earlier] && strcmp(given[earlier], given[r]) == 0)
                return fail_with_channels(c, "two pins cannot both be", given[r]);
        assign(w, r, find_name(&k, r), "given");
        if (w->channel[r] == NO_CHANNEL)
            return fail_with_channels(c, "no channel is named", given[r]);
    }
    bool want_serial = given[ROLE_CS] || given[ROLE_SCLK] || given[ROLE_SIN];
    bool want_i2c = given[ROLE_SCL] || given[ROLE_SDA];
    bool try_serial = want_serial || !want_i2c, try_i2c = want_i2c || !want_serial;
    for (role r = 0; r < ROLE_COUNT; r++)
        if (r == ROLE_RST ? !want_serial && !want_i2c : r < ROLE_SCL ? try_serial : try_i2c)
            assign(w, r, find_name(&k, r), "by name");
    if (try_serial) {
        guess_pair(&k, s->select_score, ROLE_CS, ROLE_SCLK);
        guess_data(&k);
    }
    role serial_gap = keep_if_whole(w, ROLE_CS, ROLE_SIN);
    if (try_i2c)
        guess_pair(&k, s->start_score, ROLE_SDA, ROLE_SCL);
    role i2c_gap = keep_if_whole(w, ROLE_SCL, ROLE_SDA);
    if (want_i2c && i2c_gap != ROLE_COUNT)
        return fail_with_channels(c, unknown, role_names[i2c_gap]);
    if (serial_gap != ROLE_COUNT && (want_serial || i2c_gap != ROLE_COUNT))
        return fail_with_channels(c, unknown, role_names[serial_gap]);
    doubt_reset(&k);
    return true;
}
