/* Keeps a forecast of the slicer's latest result from the lines that the source sent, and holds
 * each read to it. What an impaired signal or a guess could change is not foretold. */
#include "check/watch/parts.h"
#include "tv/packets.h"

#include <stdio.h>
#include <string.h>

enum {
    HISTORY = 64,
    SLACK_CLOCKS = 2 * LINE_CLOCKS, /* for a result, or a command, to take effect */
    LOCK_CLOCKS = FIELD_CLOCKS,
    VPS_LINE = 16,
    SECOND_FIELD_LINES = 313
};

struct read_judge {
    struct {
        uint64_t from;
        forecast result;
    } history[HISTORY];
    size_t count; /* the last one stands */
    uint64_t last_vps;
    bool seen[2]; /* VPS and PDC, in this automatic mode */
};

read_judge *reads_new(void) {
    read_judge *j = allocate(1, sizeof *j);
    j->count = 1;
    return j;
}

static const forecast *latest(const read_judge *j) {
    return &j->history[(j->count - 1) % HISTORY].result;
}

static void advance(read_judge *j, uint64_t clock, const forecast *result) {
    if (memcmp(result, latest(j), sizeof *result) == 0)
        return;
    j->history[j->count % HISTORY].from = clock;
    j->history[j->count++ % HISTORY].result = *result;
}

void reads_forget(watch *w) {
    advance(w->reads, w->clock, &(forecast){0});
    w->reads->seen[0] = w->reads->seen[1] = false;
    w->reads->last_vps = 0;
}

/* Whether the chip is set up as its datasheet slices, and has had a clean signal to lock to. */
static bool can_receive(const watch *w, uint64_t clock, const sent_line *line) {
    const orders *asked = &w->asked;
    const osd_bits *b = asked->bits;
    return line->clean && line->is_625 && line->interlaced && !line->odd_data &&
           clock > w->input.clean_since + LOCK_CLOCKS && clock > asked->reset_at + LOCK_CLOCKS &&
           clock > asked->slicer_since + SLACK_CLOCKS && output_asked(asked) == OUTPUT_EXTERNAL &&
           system_asked(asked) == OSD_PAL &&
           b->VPM < osd_chips[asked->chip.desc.type].slicer_modes &&
           !(b->VSPSLC || b->SEL1 || b->CTL3 || b->OSCSTP || b->CPA);
}

/* EN 300 706: lines 6 to 22 and 318 to 335. Those just outside are left open. */
static packet_fate fate_by_place(const sent_line *line) {
    int n = line->number % SECOND_FIELD_LINES;
    if (line->data != DATA_TELETEXT || line->number == 318 || (n >= 6 && n <= 22))
        return PACKET_TAKEN;
    return n > 26 && n < 305 ? PACKET_IGNORED : PACKET_PERHAPS;
}

/* Which signal wins where both come, and how line 16 is shared, are guesses. */
static packet_fate foretell_automatic(watch *w, uint64_t clock, const sent_line *line,
                                      forecast *next) {
    read_judge *j = w->reads;
    bool vps = line->data == DATA_VPS;
    packet_fate fate = foretell(vps ? MODE_VPS : MODE_PDC, w->asked.chip.registers, line, next);
    bool in_turn =
        vps ? j->last_vps && clock - j->last_vps < 3 * FIELD_CLOCKS : line->number != VPS_LINE;
    j->last_vps = vps ? clock : j->last_vps;
    j->seen[!vps] |= fate != PACKET_IGNORED;
    return fate == PACKET_TAKEN && (!in_turn || j->seen[vps]) ? PACKET_PERHAPS : fate;
}

void reads_sent(watch *w, uint64_t clock, const sent_line *line) {
    read_judge *j = w->reads;
    bool quiet = line->clean && line->data == DATA_NONE && !line->odd_data;
    if (quiet || osd_chips[w->asked.chip.desc.type].slicer == OSD_NO_SLICER)
        return;
    unsigned mode = w->asked.bits->VPM;
    forecast next = *latest(j);
    packet_fate place = fate_by_place(line), fate = PACKET_UNCLEAR;
    if (!can_receive(w, clock, line))
        j->seen[line->data != DATA_VPS] = true;
    else if (place == PACKET_IGNORED)
        return;
    else if (service_of_mode(mode) == SERVICE_NONE)
        fate = foretell_automatic(w, clock, line, &next);
    else
        fate = foretell(mode, w->asked.chip.registers, line, &next);
    if (fate == PACKET_IGNORED)
        return;
    bool perhaps = fate == PACKET_PERHAPS || place == PACKET_PERHAPS;
    for (size_t i = 0; i < OSD_RESULT_BYTES; i++) {
        if (perhaps)
            next.known[i] &= latest(j)->known[i] & (uint8_t) ~(next.bytes[i] ^ latest(j)->bytes[i]);
        if (fate == PACKET_UNCLEAR)
            next.known[i] = 0;
        next.bytes[i] &= next.known[i];
    }
    advance(j, clock, &next);
}

/* Returns the index of the first byte that does not fit, or `count`. */
static size_t first_misfit(const forecast *f, const uint8_t *bytes, size_t count) {
    size_t i = 0;
    while (i < count && !((bytes[i] ^ f->bytes[i]) & f->known[i]))
        i++;
    return i;
}

bool watch_read(watch *w, uint64_t began, const uint8_t *bytes, size_t count) {
    const read_judge *j = w->reads;
    count = count < OSD_RESULT_BYTES ? count : OSD_RESULT_BYTES;
    /* A line counts once it has ended, which is a little after its data. */
    if (w->clock > w->input.clean_until || w->clock - began < LINE_CLOCKS)
        return false;
    bool fitted = false;
    const forecast *f = NULL;
    for (size_t back = 0;; back++) { /* each result that stood during the read, or just before */
        if (back == HISTORY)
            return false;
        f = &j->history[(j->count - 1 - back) % HISTORY].result;
        uint8_t known = 0;
        for (size_t i = 0; i < count; i++)
            known |= f->known[i];
        if (!known)
            return false;
        fitted |= first_misfit(f, bytes, count) == count;
        if (j->history[(j->count - 1 - back) % HISTORY].from + SLACK_CLOCKS < began)
            break;
    }
    size_t wrong = first_misfit(f, bytes, count);
    w->status.checked[WATCH_READS] += fitted;
    if (!fitted)
        report_finding(
            w, WATCH_READS, NULL,
            "byte %zu of a read in mode %u is %02X; the packets sent give %02X, in the bits %02X",
            wrong + 1, w->asked.bits->VPM, bytes[wrong], f->bytes[wrong], f->known[wrong]);
    return true;
}
