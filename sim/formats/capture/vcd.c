/* Value change dump (IEEE 1364, clause 18). Each variable of one bit can be a channel, and so can
 * a bit of a vector that the user names. */
#include "formats/capture/readers.h"
#include "formats/capture/variables.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    SECTION_BYTES = 1024
};

typedef struct {
    capture *c;
    line_reader *lines;
    char *rest; /* of the current line */
    bool failed;
    long double tick_seconds;
    variables declared;
    variable_source sources[CAPTURE_MAX_CHANNELS];
} vcd;

#define VCD_FAIL(v, ...) fail_at((v)->c->why, (v)->c->name, (v)->lines->number, __VA_ARGS__)

/* NULL at the end of the file, or with `failed` set. The next call may overwrite the word. */
static char *next_word(vcd *v) {
    while (!*(v->rest += strspn(v->rest, " \t"))) {
        line_status status = lines_next(v->lines, v->c->why);
        v->failed = status == LINE_ERROR;
        if (status != LINE_READ)
            return NULL;
        v->rest = v->lines->text;
    }
    char *word = v->rest;
    v->rest += strcspn(word, " \t");
    if (*v->rest)
        *v->rest++ = '\0';
    return word;
}

static bool cut_short(vcd *v, const char *where) {
    return !v->failed && VCD_FAIL(v, "the VCD is cut short: it ends %s", where);
}

/* The words up to $end, as many as fit, each after a space. */
static bool read_section(vcd *v, char text[SECTION_BYTES]) {
    size_t length = 0;
    text[0] = '\0';
    for (const char *word; (word = next_word(v));) {
        if (strcasecmp(word, "$end") == 0)
            return true;
        if (length < SECTION_BYTES)
            length += (size_t)snprintf(text + length, SECTION_BYTES - length, " %s", word);
    }
    return cut_short(v, "before a section's $end");
}

static bool take_timescale(vcd *v, char *text) {
    char *unit = NULL;
    long double count = strtold(text, &unit);
    v->tick_seconds = count * unit_seconds(trim_text(unit));
    if (!(v->tick_seconds > 0 && v->tick_seconds <= 100))
        return VCD_FAIL(v, "$timescale%.40s is not a time such as 10 ns", text);
    v->c->tick = llrintl(v->tick_seconds * PS_PER_S);
    return true;
}

/* sigrok writes "Acquisition with 4/8 channels at 2 MHz". */
static bool take_comment(vcd *v, char *text) {
    const char *at = strstr(text, " channels at ");
    if (at && v->c->rate_hz == 0)
        parse_rate(at + strlen(" channels at "), &v->c->rate_hz);
    return true;
}

static bool take_scope(vcd *v, char *text) {
    const char *space = strrchr(text, ' ');
    return variables_enter(&v->declared, v->lines->number, space ? space + 1 : "");
}

static bool take_upscope(vcd *v, char *text) {
    (void)text;
    variables_leave(&v->declared);
    return true;
}

/* Of "port [7:0]", each bit that the user names as in "port[3]". */
static bool take_named_bits(vcd *v, const char *name, variable_source source) {
    const char *range = strrchr(name, '['), *colon = range ? strchr(range, ':') : NULL;
    for (role r = 0; colon && r < ROLE_COUNT; r++) {
        const char *index = v->c->given[r] ? strrchr(v->c->given[r], '[') : NULL;
        if (!index)
            continue;
        long left = strtol(range + 1, NULL, 10), right = strtol(colon + 1, NULL, 10);
        long bit = strtol(index + 1, NULL, 10);
        char one[SECTION_BYTES + 24];
        snprintf(one, sizeof one, "%.*s[%ld]", (int)strcspn(name, " ["), name, bit);
        source.bit = bit > right ? (size_t)bit - (size_t)right : (size_t)right - (size_t)bit;
        bool inside = left > right ? right <= bit && bit <= left : left <= bit && bit <= right;
        if (inside && variables_wanted(&v->declared, one) &&
            !variables_add(&v->declared, v->lines->number, one, source))
            return false;
    }
    return true;
}

static bool take_variable(vcd *v, char *text) {
    char *rest = NULL;
    const char *type = strtok_r(text, " ", &rest), *width = strtok_r(NULL, " ", &rest);
    const char *id = strtok_r(NULL, " ", &rest), *name = strtok_r(NULL, "", &rest);
    if (!name || strlen(id) >= MAX_ID_BYTES)
        return VCD_FAIL(v, "a $var needs a type, a width, a short identifier and a name");
    if (strcasecmp(type, "real") == 0 || strcasecmp(type, "event") == 0 ||
        strcasecmp(type, "parameter") == 0)
        return true;
    variable_source source = {0};
    snprintf(source.id, sizeof source.id, "%s", id);
    return strcmp(width, "1") == 0 ? variables_add(&v->declared, v->lines->number, name, source)
                                   : take_named_bits(v, name, source);
}

static bool read_header(vcd *v) {
    static const struct {
        const char *keyword;
        bool (*take)(vcd *v, char *text);
    } sections[] = {{"$timescale", take_timescale},
                    {"$comment", take_comment},
                    {"$scope", take_scope},
                    {"$upscope", take_upscope},
                    {"$var", take_variable}};
    for (bool last = false; !last;) {
        const char *word = next_word(v);
        if (!word)
            return cut_short(v, "before $enddefinitions");
        if (*word != '$')
            return VCD_FAIL(v, "expected a VCD keyword such as $var, not '%.40s'", word);
        last = strcasecmp(word, "$enddefinitions") == 0;
        size_t kind = 0;
        while (kind < COUNT_OF(sections) && strcasecmp(word, sections[kind].keyword) != 0)
            kind++;
        char text[SECTION_BYTES];
        if (!read_section(v, text) || (kind < COUNT_OF(sections) && !sections[kind].take(v, text)))
            return false;
    }
    if (!v->declared.count)
        return VCD_FAIL(v, "the VCD has no variable of one bit");
    variables_choose(&v->declared, v->sources);
    if (v->tick_seconds > 0)
        return true;
    if (v->c->rate_hz == 0)
        return VCD_FAIL(v, "the VCD has no $timescale and no sample rate: give the rate of its "
                           "time steps, as in --samplerate 2MHz");
    v->tick_seconds = 1 / (long double)v->c->rate_hz;
    return true;
}

/* Unknown and floating read as high, as the chip's pull-ups would make them. */
static bool take_change(vcd *v, const char *word, uint64_t *levels) {
    bool scalar = strchr("01xXzZuUwWhHlL-", *word) != NULL;
    if (!scalar && !strchr("bBrRsS", *word))
        return VCD_FAIL(v, "'%.40s' is neither a time nor a value change", word);
    /* The identifier may stand on the next line, which would overwrite the value. */
    const char *digits = scalar ? word : word + 1;
    size_t length = scalar ? 1 : strlen(digits);
    uint64_t lows = 0, mask = 0;
    for (unsigned i = 0; length && i < v->c->channels; i++) {
        size_t bit = v->sources[i].bit;
        /* Digits left out in front are 0, or unknown if the first one is. */
        const char *digit = bit < length     ? &digits[length - 1 - bit]
                            : *digits == '1' ? "0"
                                             : digits;
        lows |= (uint64_t)(*digit == '0' || *digit == 'l' || *digit == 'L') << i;
    }
    const char *id = scalar && word[1] ? word + 1 : next_word(v);
    if (!id)
        return cut_short(v, "inside a value change");
    for (unsigned i = 0; i < v->c->channels; i++)
        mask |= (uint64_t)(v->sources[i].id[0] == id[0] && strcmp(v->sources[i].id, id) == 0) << i;
    *levels = (*levels | mask) & ~(lows & mask);
    return true;
}

/* Some simulators write a fraction of a step. */
static bool take_time(vcd *v, const char *word, picoseconds *time) {
    char *end = NULL;
    long double ticks = strtold(word + 1, &end);
    if (!isdigit((unsigned char)word[1]) || *end)
        return VCD_FAIL(v, "'%.40s' is not a time: is the file cut?", word);
    if (ticks != floorl(ticks) && v->c->tick > PS_PER_NS)
        v->c->tick = PS_PER_NS;
    return capture_time(v->c, v->lines->number, ticks * v->tick_seconds, time);
}

static bool read_changes(vcd *v) {
    uint64_t levels = UINT64_MAX;
    picoseconds now = 0;
    bool any = false;
    for (char *word, text[SECTION_BYTES]; (word = next_word(v));) {
        if (*word == '#') {
            picoseconds next = 0;
            if (!take_time(v, word, &next))
                return false;
            if (any && next != now &&
                !(capture_sample(v->c, v->lines->number, now, levels) &&
                  capture_reach(v->c, v->lines->number, next)))
                return false;
            now = next;
        } else if (*word == '$') {
            /* $dumpvars and its kin only wrap ordinary changes. */
            if (strcasecmp(word, "$comment") == 0 && !read_section(v, text))
                return false;
        } else if (take_change(v, word, &levels)) {
            any = true;
        } else {
            return false;
        }
    }
    if (!v->lines->terminated)
        capture_note(v->c, "the last line has no line ending, so the file may be cut short");
    return !v->failed && (!any || capture_sample(v->c, v->lines->number, now, levels));
}

bool vcd_read(capture *c, line_reader *lines) {
    vcd v = {.c = c, .lines = lines, .rest = lines->text};
    variables_start(&v.declared, c);
    bool ok = read_header(&v) && read_changes(&v);
    variables_free(&v.declared);
    return ok;
}
