/* From samples to bytes on the tap: docs/spec/slicer-receiver.md. */
#include "slicer.h"

_Static_assert(-3 >> 1 == -2, "the loops need >> to round towards minus infinity");

enum {
    IDLE,
    CHOSEN,
    WARM,
    PORCH,
    HUNT,
    DATA
};

enum {
    LAST_WARM_AGE = 15,
    LAST_PORCH_AGE = 111,
    PERIOD_BASE_CLOCKS = 1536,
    PAL_LAST_HPOS = 1727,
    PHASE_TURN = 65536,
    SLICED_HIGH = 140, /* the samples that stand for SEPIN, with SEL1 */
    SLICED_LOW = 60
};

/* Values of vline: the standards' line numbers less one. */
enum {
    FIRST_TELETEXT_LINE = 5,
    VPS_LINE = 15,
    WSS_LINE = 22
};

typedef struct {
    int base, slope, lift, lift_clocks;
    uint32_t code;
    int length, deadline;
    int elements; /* of a bit: the first half count up, the rest down */
    int faint, bits;
} signal;

static const signal signals[OSD_KINDS] = {
    [OSD_VPS] = {13476, 28, 16, 63, 0xAA8A99, 20, 417, 2, 32, 104},
    [OSD_TELETEXT] = {18706, 39, 12, 44, 0xAAAE4, 16, 273, 1, 0, 336},
    [OSD_WSS] = {13476, 28, 16, 63, 0x1E3C1F, 20, 489, 6, 64, 14}};

static unsigned kind_of_line(const osd_chip *chip, bool *contested) {
    const osd_sync *sync = &chip->state.sync;
    *contested = false;
    if (!sync->in_second && sync->vline == WSS_LINE)
        return osd_mode_wants(chip, OSD_WSS) ? OSD_WSS : OSD_NO_KIND;
    if (!sync->in_second && sync->vline == VPS_LINE && osd_mode_wants(chip, OSD_VPS)) {
        *contested = osd_mode_is_automatic(chip);
        return *contested && chip->state.slicer.receiver.teletext_turn ? OSD_TELETEXT : OSD_VPS;
    }
    bool in_range = sync->vline >= FIRST_TELETEXT_LINE && sync->vline <= WSS_LINE;
    return in_range && osd_mode_wants(chip, OSD_TELETEXT) ? OSD_TELETEXT : OSD_NO_KIND;
}

static uint8_t input(const osd_chip *chip) {
    if (chip->state.bits.SEL1 && !osd_has(chip)->sel1_is_frame)
        return osd_pin(chip, OSD_SEPIN) ? SLICED_HIGH : SLICED_LOW;
    return (uint8_t)osd_sample(chip);
}

static int sample_ago(const osd_receiver *r, int clocks) {
    return r->samples[(unsigned)(r->age - clocks) % OSD_SLICER_SAMPLES];
}

/* A mean of four, after a lift of the high frequencies for teletext. */
static int filtered(const osd_receiver *r) {
    int sum = 0;
    for (int ago = 3; ago <= 6; ago++) {
        sum += 8 * sample_ago(r, ago + 3);
        if (r->kind == OSD_TELETEXT)
            sum -= sample_ago(r, ago) + sample_ago(r, ago + 6);
    }
    return sum >> 4;
}

static bool unlike(int a, int b) {
    return (a < 0) != (b < 0);
}

/* The level follows the signal's mean until the run-in, and then the middle of each edge. */
static int level_nudge(const osd_receiver *r) {
    const osd_loops *was = &r->loops;
    if (!r->hunt.armed)
        return (r->stage == HUNT && r->kind == OSD_WSS ? 2 : 4) * was->height;
    if (!was->ready || !unlike(was->element, was->element1))
        return 0;
    return (r->stage == DATA ? 1 : 4) * (was->element + was->element1);
}

/* Each crossing of the level pulls the phase towards the target. */
static int phase_advance(const osd_receiver *r) {
    if (!unlike(r->loops.height, r->loops.height1))
        return r->step;
    int distance = ((r->loops.phase >> 8) - r->target + 128 + 256) % 256 - 128;
    int gain = r->stage == DATA ? 8 : r->hunt.armed ? 64 : 128;
    return r->step - gain * distance;
}

static osd_loops next_loops(const osd_receiver *r) {
    const osd_loops *was = &r->loops;
    osd_loops next = {.height = filtered(r) - (was->level >> 6),
                      .height1 = was->height,
                      .level = was->level + was->nudge,
                      .nudge = level_nudge(r),
                      .advance = phase_advance(r),
                      .phase = (was->phase + was->advance + PHASE_TURN) % PHASE_TURN,
                      .due = was->phase + was->advance >= PHASE_TURN,
                      .ready = was->due,
                      .element = was->element,
                      .element1 = was->element1};
    if (was->due) {
        int late = osd_min(was->phase >> 12, 3); /* in quarters of a clock */
        next.element = ((4 - late) * was->height + late * was->height1) >> 2;
        next.element1 = was->element;
    }
    return next;
}

/* COMMAND14: HBS2 asks for more of the run-in, and HBS1 forgives an error in the framing code. */
static bool matches(const osd_bits *bits, const osd_receiver *r) {
    const signal *kind = &signals[r->kind];
    uint32_t wrong = (r->hunt.history ^ kind->code) & ((1U << (kind->length + 4 * bits->HBS2)) - 1);
    if (r->kind == OSD_TELETEXT && !bits->HBS1 && wrong & 0xFF)
        return false;
    return osd_ones(wrong) <= 1;
}

static void hunt(const osd_bits *bits, osd_receiver *r) {
    const signal *kind = &signals[r->kind];
    osd_hunt *h = &r->hunt;
    h->found = h->armed && matches(bits, r);
    if (r->loops.ready)
        h->history = h->history << 1 | (r->loops.element >= 0);
    if (r->stage == PORCH) {
        h->bar = (r->loops.level >> 6) + kind->lift;
    } else if (!h->armed) {
        h->armed = h->lift_clocks == kind->lift_clocks;
        h->lift_clocks = h->lifted ? h->lift_clocks + 1 : 0;
        h->lifted = r->loops.level >> 6 >= h->bar;
    }
}

static void add_element(osd_deserialiser *d, const signal *kind, int element) {
    d->sum += 2 * d->elements < kind->elements ? element : -element;
    if (++d->elements < kind->elements)
        return;
    if (d->sum >= 0)
        d->byte |= (uint8_t)(0x80 >> d->bits % 8);
    if (d->sum >= -kind->faint && d->sum < kind->faint)
        d->weak = true;
    d->bits++;
    d->complete = d->bits % 8 == 0 || d->bits == kind->bits;
    d->sum = d->elements = 0;
}

static void take_data(osd_receiver *r, osd_tap *tap) {
    const signal *kind = &signals[r->kind];
    osd_deserialiser *d = &r->data;
    tap->valid = false;
    if (d->complete) {
        *tap = (osd_tap){.valid = true,
                         .first = d->bits == 8,
                         .last = d->bits == kind->bits,
                         .weak = d->weak,
                         .kind = r->kind,
                         .byte = d->byte};
        *d = (osd_deserialiser){.bits = d->bits};
    }
    if (r->loops.ready && d->bits < kind->bits)
        add_element(d, kind, r->loops.element);
}

static void warm_up(const osd_chip *chip, osd_receiver *r) {
    r->step = signals[r->kind].base - (r->period * signals[r->kind].slope >> 8);
    r->target = 168 - 8 * chip->state.settings.cpa;
    r->loops = (osd_loops){0};
    r->hunt = (osd_hunt){0};
    r->data = (osd_deserialiser){0};
}

static uint8_t next_stage(const osd_receiver *r, const osd_tap *tap) {
    switch (r->stage) {
    case WARM:
        return r->age == LAST_WARM_AGE ? PORCH : WARM;
    case PORCH:
        return r->age == LAST_PORCH_AGE ? HUNT : PORCH;
    case HUNT:
        return r->age == signals[r->kind].deadline ? IDLE : r->hunt.found ? DATA : HUNT;
    default:
        return tap->valid && tap->last ? IDLE : DATA;
    }
}

static void receive(osd_chip *chip) {
    osd_receiver *r = &chip->state.slicer.receiver;
    uint8_t stage = next_stage(r, &chip->state.slicer.tap);
    r->samples[r->age % OSD_SLICER_SAMPLES] = input(chip);
    if (r->stage == WARM) {
        warm_up(chip, r);
    } else {
        osd_loops loops = next_loops(r);
        if (r->stage == DATA)
            take_data(r, &chip->state.slicer.tap);
        else
            hunt(&chip->state.bits, r);
        r->loops = loops;
    }
    /* An automatic mode tries the other service on line 16 after a miss. */
    if (r->stage == HUNT && stage == IDLE && r->contested)
        r->teletext_turn = !r->teletext_turn;
    r->stage = stage;
    r->age++;
}

bool osd_slicer_window(const osd_chip *chip) {
    return chip->state.slicer.receiver.stage == DATA;
}

bool osd_slicer_is_receiving(const osd_chip *chip) {
    return chip->state.slicer.receiver.stage != IDLE;
}

void osd_receiver_reset(osd_chip *chip) {
    chip->state.slicer.receiver.period = (PAL_LAST_HPOS - PERIOD_BASE_CLOCKS) * 64 + 32;
}

void osd_receiver_tick(osd_chip *chip) {
    osd_receiver *r = &chip->state.slicer.receiver;
    int hpos = chip->state.sync.hpos;
    if (r->stage == IDLE) {
        if (hpos == OSD_SLICER_HPOS && osd_locked(chip) && !chip->state.bits.VSPSLC) {
            r->kind = (uint8_t)kind_of_line(chip, &r->contested);
            r->stage = r->kind == OSD_NO_KIND ? IDLE : CHOSEN;
        }
    } else if (r->stage == CHOSEN) {
        r->age = 0;
        r->stage = WARM;
    } else {
        receive(chip);
    }
    /* The mean line length, in 64ths of a clock, scales the bit clock with the tape's speed. */
    if (hpos == 0 && r->last_hpos >= PERIOD_BASE_CLOCKS)
        r->period += r->last_hpos - PERIOD_BASE_CLOCKS - (r->period >> 6);
    r->last_hpos = hpos;
}
