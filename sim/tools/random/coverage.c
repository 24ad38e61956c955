#include "tools/random/coverage.h"

#include "base/error.h"
#include "design/signals.h"

#include <string.h>

typedef enum {
    REGISTERS,
    PINS,
    LEVELS,
    PICTURES,
    BLANKING,
    RESULTS,
    EVENTS,
    GROUPS
} group;

typedef enum {
    WRITE_UNDER_TEXT,
    COMMAND_UNDER_TEXT,
    RESET_UNDER_TEXT,
    CUT_BYTE,
    SYNC_LOST,
    TO_INTERNAL,
    TO_EXTERNAL,
    EVENT_COUNT
} event;

typedef struct {
    uint16_t rose[OSD_REGISTERS], fell[OSD_REGISTERS];
    uint32_t pins_rose, pins_fell;
    uint32_t levels, pictures, blanking, results, events; /* a bit for each bin */
} reached;

struct coverage {
    unsigned chips;
    reached by_chip[OSD_TYPES];
    record last;
    unsigned bits_in_frame;
};

coverage *coverage_new(unsigned chips) {
    coverage *c = allocate(1, sizeof *c);
    c->chips = chips;
    return c;
}

static void note_registers(reached *seen, const record *last, const record *r) {
    enum {
        STANDARD = 5,
        INT = 0x100
    };
    for (size_t i = 0; i < OSD_REGISTERS; i++) {
        seen->rose[i] |= r->registers[i] & (uint16_t)~last->registers[i];
        seen->fell[i] |= last->registers[i] & (uint16_t)~r->registers[i];
    }
    if (r->out & OSD_CHA)
        seen->events |= 1U << (r->probe & 1 ? WRITE_UNDER_TEXT : COMMAND_UNDER_TEXT);
    if ((r->registers[STANDARD] ^ last->registers[STANDARD]) & INT && r->out & OSD_SYNCJDG)
        seen->events |= 1U << (r->registers[STANDARD] & INT ? TO_INTERNAL : TO_EXTERNAL);
}

static void note_inputs(coverage *c, reached *seen, const record *last, const record *r) {
    uint32_t rose = r->in & ~last->in;
    c->bits_in_frame += (rose & OSD_SCLK) && !(r->in & OSD_CS);
    if (rose & OSD_CS && c->bits_in_frame % 8)
        seen->events |= 1U << CUT_BYTE;
    if (r->in & OSD_CS)
        c->bits_in_frame = 0;
    if (last->in & ~r->in & OSD_RST && r->out & OSD_CHA)
        seen->events |= 1U << RESET_UNDER_TEXT;
}

static void note_outputs(reached *seen, const record *last, const record *r) {
    uint32_t rose = r->out & ~last->out, fell = last->out & ~r->out;
    seen->pins_rose |= rose;
    seen->pins_fell |= fell;
    seen->levels |= 1U << bits_at(r->out, OSD_LEVEL_SHIFT, 4);
    if (rose & OSD_CHA) { /* NP, NON and INT; then BLK2..0 */
        seen->pictures |= 1U << bits_at(r->registers[5], 8, 4);
        seen->blanking |= 1U << bits_at(r->registers[4], 4, 3);
    }
    if (fell & OSD_DAV)
        seen->results |= 1U << bits_at(r->registers[13], 0, 4);
    if (fell & OSD_SYNCJDG && r->registers[12] == 0 && r->in & OSD_RST && r->registers[6] != 0)
        seen->events |= 1U << SYNC_LOST;
}

void coverage_observe(void *context, const lockstep *from, uint64_t first, const record *records,
                      size_t count) {
    coverage *c = context;
    reached *seen = &c->by_chip[lockstep_model(from)->desc.type];
    const record *last = first ? &c->last : records;
    for (const record *r = records; r < records + count; last = r++) {
        if (memcmp(r->registers, last->registers, sizeof r->registers) != 0)
            note_registers(seen, last, r);
        if ((r->in ^ last->in) > OSD_CVIN)
            note_inputs(c, seen, last, r);
        if ((r->out ^ last->out) > OSD_CVOUT)
            note_outputs(seen, last, r);
    }
    c->last = *last;
}

typedef struct {
    unsigned hit[GROUPS], bins[GROUPS];
    FILE *missed; /* may be NULL */
    osd_type chip;
} tally;

static void bin(tally *t, group g, bool hit, const char *what, const char *name, int number) {
    t->bins[g]++;
    t->hit[g] += hit;
    if (!hit && t->missed)
        fprintf(t->missed, number < 0 ? "  missed: %s: %s %s\n" : "  missed: %s: %s %s %d\n",
                osd_type_name(t->chip), what, name, number);
}

/* The number of the command in force may never need its top bit. */
static bool can_toggle(osd_type chip, const osd_field *field, int bit) {
    bool set = strcmp(field->name, "COMMAND") != 0;
    for (unsigned byte = 0x80; byte <= UINT8_MAX; byte++)
        set |= osd_command_number(chip, false, (uint8_t)byte) >> bit & 1;
    return set;
}

static void tally_chip(tally *t, const reached *seen) {
    static const char *const events[EVENT_COUNT] = {"VRAM write under text",
                                                    "command under text",
                                                    "RST under text",
                                                    "cut byte",
                                                    "sync lost",
                                                    "to internal sync with video",
                                                    "to external sync with video"};
    for (const osd_field *f = osd_fields; f->name; f++)
        for (int bit = 0; chip_has(f->chips, t->chip) && bit < f->width; bit++)
            if (can_toggle(t->chip, f, bit))
                bin(t, REGISTERS,
                    (seen->rose[f->command] & seen->fell[f->command]) >> (f->shift + bit) & 1,
                    "toggle of", f->name, f->width > 1 ? bit : -1);
    for (const signal_info *s = signals; s->name; s++)
        if (s->place == SIGNAL_OUTPUT && s->width == 1 && signal_exists(s, t->chip))
            bin(t, PINS, (seen->pins_rose & seen->pins_fell) >> s->shift & 1, "toggle of", s->name,
                -1);
    for (unsigned level = 0; level < OSD_LEVELS; level++)
        bin(t, LEVELS, seen->levels >> level & 1, "level", level_name(level), -1);
    for (int bits = 0; bits < 16; bits++)
        bin(t, PICTURES, seen->pictures >> bits & 1, "text with", "NP1 NP0 NON INT =", bits);
    for (int bits = 0; bits < 8; bits++)
        bin(t, BLANKING, seen->blanking >> bits & 1, "text with", "BLK2..0 =", bits);
    for (int mode = 0; mode < osd_chips[t->chip].slicer_modes; mode++)
        bin(t, RESULTS, seen->results >> mode & 1, "DAV with", "VPM =", mode);
    for (event e = 0; e < EVENT_COUNT; e++)
        bin(t, EVENTS, seen->events >> e & 1, "event", events[e], -1);
}

static tally tally_all(const coverage *c, FILE *missed) {
    tally t = {.missed = missed};
    for (t.chip = 0; t.chip < OSD_TYPES; t.chip++)
        if (chip_has(c->chips, t.chip))
            tally_chip(&t, &c->by_chip[t.chip]);
    return t;
}

void coverage_print(const coverage *c, FILE *out, bool list) {
    static const char *const titles[GROUPS] = {"register bits set and cleared",
                                               "output pins high and low",
                                               "levels on CVOUT",
                                               "standards with text",
                                               "blanking modes with text",
                                               "slicer modes with a result",
                                               "awkward moments"};
    tally t = tally_all(c, list ? out : NULL);
    for (group g = 0; g < GROUPS; g++)
        if (t.bins[g])
            fprintf(out, "  %-30s %3u of %3u\n", titles[g], t.hit[g], t.bins[g]);
}

void coverage_count(const coverage *c, unsigned *hit, unsigned *bins) {
    tally t = tally_all(c, NULL);
    *hit = *bins = 0;
    for (group g = 0; g < GROUPS; g++) {
        *hit += t.hit[g];
        *bins += t.bins[g];
    }
}
