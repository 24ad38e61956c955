#include "trace/window.h"

#include "base/words.h"
#include "design/signals.h"
#include "tv/standards.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAD_CLOCKS = 2048, /* before a trigger */
    MAX_FIELDS = 50,
    COMMAND_WORD = 1,
    I2C_COMMAND_WORD = 19,
    LAST_COMMAND = 18
};

static const char *const event_names[] = {
    [FROM_DAV] = "dav", [FROM_TEXT] = "text", [FROM_DATA] = "data", [FROM_MISMATCH] = "mismatch"};

static bool take_clocks(words *list, uint64_t *clocks) {
    static const double scale[] = {
        [UNIT_CLOCKS] = 1, [UNIT_LINES] = LINE_CLOCKS_625, [UNIT_FIELDS] = FIELD_CLOCKS_625};
    duration time;
    bool good = take_duration(list, &time);
    double exact = time.amount * scale[time.unit] + 0.5;
    *clocks = exact < 1e18 ? (uint64_t)exact : UINT64_MAX / 2;
    return good;
}

static bool parse_from(window *w, words *list) {
    long long first = 0, second = 0;
    bool good = true;
    for (w->from = FROM_DAV; w->from <= FROM_MISMATCH; w->from++)
        if (take_keyword(list, event_names[w->from]))
            return true;
    w->from = FROM_TIME;
    if (take_keyword(list, "command")) {
        w->from = FROM_COMMAND;
        good = take_integer(list, "a command", 0, LAST_COMMAND, &first);
        w->command = (unsigned)first;
    } else if (take_keyword(list, "field")) {
        w->from = FROM_PLACE;
        good = take_integer(list, "a field", 0, INT32_MAX, &first) &&
               (!take_keyword(list, "line") || take_integer(list, "a line", 0, 312, &second));
        w->field = (uint64_t)first;
        w->line = (unsigned)second;
    } else if (!words_left(list) || isalpha((unsigned char)*list->word[list->next])) {
        good = fail(list->why, "there is no such window, but: a time such as 12ms, field:N, "
                               "field:N,line:N, command:N, dav, text, data or mismatch");
    } else {
        good = take_clocks(list, &w->clock);
    }
    return good;
}

static bool parse_length(window *w, words *list) {
    return take_clocks(list, &w->length) &&
           ((w->length > 0 && w->length <= (uint64_t)MAX_FIELDS * FIELD_CLOCKS_625) ||
            fail(list->why, "a trace holds from one clock to %d fields", MAX_FIELDS));
}

static bool parse(window *w, const char *flag, const char *text, bool (*reader)(window *, words *),
                  problem *why) {
    if (!text)
        return true;
    char line[128];
    snprintf(line, sizeof line, "%s", text);
    for (char *c = line; (c = strpbrk(c, ":=")); c++)
        *c = ' ';
    problem cause;
    words *list = allocate(1, sizeof *list);
    bool good = words_split(list, line, &cause) && reader(w, list) && take_end(list);
    free(list);
    return good || fail(why, "osdsim: %s: %s", flag, cause.text);
}

bool window_parse(window *w, const char *from, const char *length, problem *why) {
    *w = (window){.length = from ? 4 * LINE_CLOCKS_625 : 2 * FIELD_CLOCKS_625};
    w->last.probe = (uint64_t)1 << PROBE_LINE;
    return parse(w, "--fst-from", from, parse_from, why) &&
           parse(w, "--fst-for", length, parse_length, why);
}

/* A bit for the command that a port has just selected. */
static uint32_t selected(const window *w, const record *r, unsigned word) {
    unsigned command = r->registers[word] & 31U;
    return command && command != (w->last.registers[word] & 31U) ? 1U << command : 0;
}

static bool opens(window *w, osd_type type, uint64_t clock, const record *r) {
    unsigned line = bits_at(r->probe, PROBE_LINE, 10);
    w->fields_seen += line == 0 && bits_at(w->last.probe, PROBE_LINE, 10) != 0;
    /* COMMAND0 is in force between frames too, so look for its effect. */
    w->commands_seen |=
        selected(w, r, COMMAND_WORD) | selected(w, r, I2C_COMMAND_WORD) |
        ((r->registers[COMMAND_WORD] & 31U) == 0 && r->registers[0] != w->last.registers[0]);
    w->events_seen |= (w->last.out & ~r->out & dav_pin(type) ? 1U << FROM_DAV : 0) |
                      (r->out & OSD_CHA ? 1U << FROM_TEXT : 0) |
                      bits_at(r->probe, PROBE_TAP_VALID, 1) << FROM_DATA;
    switch (w->from) {
    case FROM_TIME:
        return clock == w->clock;
    case FROM_PLACE:
        return w->fields_seen == w->field && (line == w->line || w->field == 0);
    case FROM_COMMAND:
        return w->commands_seen >> w->command & 1;
    default:
        return w->events_seen >> w->from & 1;
    }
}

void window_feed(window *w, trace *t, const lockstep *step, uint64_t first, const record *records,
                 size_t count) {
    for (uint64_t clock = first; clock < first + count && !(w->opened && clock >= w->end);
         clock++) {
        const record *r = &records[clock - first];
        if (w->opened) {
            trace_clock(t, clock, r, r);
        } else if (opens(w, lockstep_model(step)->desc.type, clock, r)) {
            uint64_t lead = w->from < FROM_COMMAND ? 0 : clock < LEAD_CLOCKS ? clock : LEAD_CLOCKS;
            for (uint64_t past = clock - lead; past <= clock; past++)
                trace_clock(t, past, lockstep_record(step, past), lockstep_record(step, past));
            trace_mark(t, clock);
            w->opened = true;
            w->end = clock + w->length;
        } else {
            w->last = *r;
        }
    }
}

bool window_holds_mismatch(const window *w, uint64_t clock) {
    return w->from == FROM_MISMATCH || (w->opened && clock <= w->end);
}

void window_print_choices(const window *w, uint64_t clocks, FILE *out) {
    fprintf(out,
            "  note: for --fst-from this run has: a time below %.6gms, field:0 to field:%" PRIu64,
            (double)clocks * 1e3 / OSD_CLOCK_HZ, w->fields_seen);
    for (unsigned command = 0; command <= LAST_COMMAND; command++)
        if (w->commands_seen >> command & 1)
            fprintf(out, ", command:%u", command);
    for (unsigned event = FROM_DAV; event < FROM_MISMATCH; event++)
        if (w->events_seen >> event & 1)
            fprintf(out, ", %s", event_names[event]);
    fputc('\n', out);
}
