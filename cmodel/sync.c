/* The sync separator, flywheel, field detection and sync judgement: docs/spec/sync.md.
 * Each step reads only state that the later steps have yet to change. */
#include "model.h"

/* The separator, in codes of the ADC. */
enum {
    RESET_LEVEL_CODE = 64,
    RESET_TIP_CODE = 12,
    MAX_CODE = 255,
    HYSTERESIS_CODES = 4,
    GAP_CODES = 14, /* from the tip to the slicing level */
    MIN_GAP_CODES = 6,
    MAX_GAP_CODES = 48,
    /* The gap holds while the porch stands this far above twice the gap. */
    LEAST_HEADROOM_CODES = 3,
    MOST_HEADROOM_CODES = 5
};

/* The digital clamp: how far a line's lowest level lies from `floor`, and what follows. */
enum {
    CLAMP_DEAD_BAND_CODES = 1,
    CLAMP_DROP_CODES = 16, /* this far below, it follows at once */
    CLAMP_RISE_CODES = 8,  /* this far above, it takes large steps */
    CLAMP_LARGE_STEP_CODES = 4
};

/* The flywheel. */
enum {
    MIN_PULSE_CLOCKS = 88,
    MAX_PULSE_CLOCKS = 175,
    DUE_LOGIC_HPOS = 130, /* the end of a pulse that is on time */
    DUE_ANALOG_HPOS = 141,
    NEAR_CLOCKS = 64,
    STEP_CLOCKS = 12, /* a larger error is a timing step, and selects the fast gear */
    FAST_LINES = 31,
    SNAP_MISSES = 2, /* after this many, a pulse anywhere is taken */
    RESET_LINE_CLOCKS = 1728,
    MEAN_LINE_CLOCKS = 1722,
    SUBCLOCKS = 256, /* period and fraction, to a clock */
    PERIOD_LIMIT = 32 * SUBCLOCKS
};

/* Subclocks of correction for each clock of error. */
static const struct { int phase, period; } slow_gear = {32, 1}, fast_gear = {128, 16};

/* Fields. */
enum {
    SECOND_FIELD_FROM_HPOS = 640,
    SECOND_FIELD_TO_HPOS = 1535,
    SHORT_MASK_LINES = 3, /* by MSKSEL */
    LONG_MASK_LINES = 20,
    SHORTEST_FIELD_LINES = 224,
    SHORTEST_625_FIELD_LINES = 288,
    LONGEST_FIELD_LINES = 351,
    MAX_VLINE = 511,
    DROPOUT_LINES = 2, /* a pulse that lasts over so many line starts is none */
    STALE_LINES = 3    /* a pulse that began so long ago dates no field */
};

/* The judgement. */
enum {
    YOUNGEST_PULSE_CLOCKS = 16,
    OLDEST_PULSE_CLOCKS = 95,
    SHORTEST_REST_CLOCKS = 32
};

void osd_sync_reset(osd_chip *chip) {
    chip->state.sync = (osd_sync){.sum = RESET_LEVEL_CODE * OSD_FILTER_GAIN,
                                  .floor = RESET_TIP_CODE,
                                  .least = MAX_CODE,
                                  .gap = GAP_CODES,
                                  .length = RESET_LINE_CLOCKS,
                                  .period = (RESET_LINE_CLOCKS - MEAN_LINE_CLOCKS) * SUBCLOCKS,
                                  .misses = OSD_LOST_LINES,
                                  .gear = FAST_LINES,
                                  .vline = MAX_VLINE,
                                  .ago = STALE_LINES};
}

/* COMMAND6: the highest set bit of RN or SN gives the number of lines. */
static int lines_to_change(const osd_bits *bits, bool present) {
    static const int absent_lines[2][8] = {{0, 4, 8, 8, 16, 16, 16, 16},
                                           {32, 64, 128, 128, 256, 256, 256, 256}};
    static const int present_lines[16] = {0,   32,  64,  64,  128, 128, 128, 128,
                                          256, 256, 256, 256, 256, 256, 256, 256};
    return present ? present_lines[bits->SN] : absent_lines[bits->RNE0][bits->RN];
}

static void judge_line(osd_chip *chip) {
    const osd_bits *bits = &chip->state.bits;
    osd_sync *s = &chip->state.sync;
    bool noisy = !s->present && bits->SJNS > 0 && s->highs >= 2 << bits->SJNS;
    bool resting = !s->was_low && s->run >= SHORTEST_REST_CLOCKS;
    bool good = s->tip && resting && osd_locked(chip) && !noisy;
    if (good == s->present || (s->present && bits->SN == 0)) {
        s->count = 0;
    } else if (++s->count >= lines_to_change(bits, s->present)) {
        s->present = good;
        s->count = 0;
    }
}

static void judge(osd_chip *chip) {
    osd_sync *s = &chip->state.sync;
    if (s->hpos == OSD_TIP_HPOS)
        s->tip = s->was_low && s->run >= YOUNGEST_PULSE_CLOCKS && s->run <= OLDEST_PULSE_CLOCKS;
    if (s->hpos == OSD_MID_LINE_HPOS) {
        judge_line(chip);
        s->highs = 0;
        s->timer = -1; /* count_highs makes it 0 on this same clock */
    }
}

static void count_highs(osd_chip *chip) {
    osd_sync *s = &chip->state.sync;
    if (++s->timer >= chip->state.settings.sampling_clocks) {
        s->timer = 0;
        s->highs = osd_min(s->highs + s->low, OSD_MAX_HIGHS);
    }
}

static bool is_mid_line(int hpos) {
    return hpos >= SECOND_FIELD_FROM_HPOS && hpos <= SECOND_FIELD_TO_HPOS;
}

/* On an edge of the field sync. Returns whether a field starts that began with an earlier pulse. */
static bool detect_field(osd_chip *chip, bool ends) {
    const osd_bits *bits = &chip->state.bits;
    osd_sync *s = &chip->state.sync;
    bool framed = osd_has(chip)->sel1_is_frame && bits->CTL3 && bits->SEL1;
    bool unmasked = bits->MSKERS || s->vline >= (bits->MSKSEL ? LONG_MASK_LINES : SHORT_MASK_LINES);
    bool start = (!ends || framed) && unmasked;
    s->field_strobe = start;
    s->origin_strobe = bits->VNPSEL && !bits->CTL3 ? ends && s->armed : start;
    if (ends)
        s->armed = false;
    if (!start)
        return false;
    bool dated = s->ago < STALE_LINES && !s->doubt && !framed;
    s->armed = true;
    s->in_second = framed ? ends : dated ? s->mid : is_mid_line(s->hpos);
    if (s->vline >= SHORTEST_FIELD_LINES && s->vline <= LONGEST_FIELD_LINES)
        s->in_625 = s->vline >= SHORTEST_625_FIELD_LINES;
    s->vline = s->lag = dated ? s->ago : 0;
    return dated;
}

/* Tells field sync from dropouts. Returns whether it has set `ago`. */
static bool follow_long_pulses(osd_chip *chip) {
    osd_sync *s = &chip->state.sync;
    bool reached = s->run == chip->state.settings.vsync_clocks;
    if (reached && !s->was_low) {
        s->vlow = false;
    } else if (reached && !s->vlow) {
        s->doubt = (s->found || s->misses == 0) && !chip->state.bits.MSKERS;
        s->vlow = !s->doubt;
        s->mid = is_mid_line(s->hpos + 1); /* where the field's strobe would see it */
        s->ago = 0;
        return true;
    } else if (s->doubt && !s->was_low) {
        s->doubt = false;
        s->ago = STALE_LINES;
    } else if (s->doubt && s->ago == DROPOUT_LINES) {
        s->doubt = false;
        s->vlow = true;
    }
    return false;
}

static bool follow_fields(osd_chip *chip) {
    const osd_bits *bits = &chip->state.bits;
    osd_sync *s = &chip->state.sync;
    bool v = bits->CTL3 ? osd_pin(chip, OSD_SEPIN) == bits->VSYSEL : s->vlow;
    s->field_strobe = s->origin_strobe = false;
    s->lag = 0;
    bool dated = v != s->was_v && detect_field(chip, !v);
    s->was_v = v;
    return dated;
}

/* Once a line: corrects the line's length, and moves the slicing level towards half the sync. */
static void update_loop(osd_chip *chip, int above) {
    osd_sync *s = &chip->state.sync;
    int total = s->period + s->fraction + s->error * (s->gear > 0 ? fast_gear : slow_gear).phase;
    int next = s->period + s->error * (s->gear > 0 ? fast_gear : slow_gear).period;
    s->fraction = (total % SUBCLOCKS + SUBCLOCKS) % SUBCLOCKS;
    s->length = MEAN_LINE_CLOCKS + (total - s->fraction) / SUBCLOCKS;
    if (next >= -PERIOD_LIMIT && next < PERIOD_LIMIT)
        s->period = next;
    if (s->found) {
        s->misses = 0;
        s->gear = osd_max(s->gear - 1, 0);
        if (above > 2 * s->gap + MOST_HEADROOM_CODES && s->gap < MAX_GAP_CODES)
            s->gap++;
        else if (above < 2 * s->gap + LEAST_HEADROOM_CODES && s->gap > MIN_GAP_CODES)
            s->gap--;
    } else if (osd_locked(chip)) {
        s->misses++;
    } else {
        s->gap = GAP_CODES;
    }
    s->found = false;
    s->error = 0;
}

/* At the trailing edge of a line sync. Returns whether the flywheel snapped to it. */
static bool time_pulse(osd_chip *chip) {
    osd_sync *s = &chip->state.sync;
    int due = chip->desc.synin_logic ? DUE_LOGIC_HPOS : DUE_ANALOG_HPOS;
    int late = s->hpos - due;
    if (late >= -NEAR_CLOCKS && late < NEAR_CLOCKS) {
        s->found = true;
        s->error = late;
        if ((late < -STEP_CLOCKS || late >= STEP_CLOCKS) && !chip->state.bits.OTHS)
            s->gear = FAST_LINES;
        return false;
    }
    if (s->misses < SNAP_MISSES && !chip->state.bits.MSKERS)
        return false;
    s->hpos = due + 1;
    s->found = true;
    s->error = 0;
    s->gear = FAST_LINES;
    return true;
}

static void turn_flywheel(osd_chip *chip, int above) {
    osd_sync *s = &chip->state.sync;
    bool pulse = !s->vlow && s->was_low && !s->low && s->run >= MIN_PULSE_CLOCKS &&
                 s->run <= MAX_PULSE_CLOCKS;
    s->line_strobe = false;
    if (pulse && time_pulse(chip))
        return;
    if (s->hpos == OSD_PORCH_HPOS)
        update_loop(chip, above);
    if (++s->hpos == s->length) {
        s->hpos = 0;
        s->line_strobe = true;
    }
}

/* The digital clamp. Its dead band keeps it still on a steady signal. */
static void clamp(osd_sync *s, int smooth) {
    if (s->hpos != 0) {
        s->least = osd_min(s->least, smooth);
        return;
    }
    int d = s->least - s->floor;
    if (d <= -CLAMP_DROP_CODES)
        s->floor += d;
    else if (d >= CLAMP_RISE_CODES)
        s->floor += CLAMP_LARGE_STEP_CODES;
    else
        s->floor += (d > CLAMP_DEAD_BAND_CODES) - (d < -CLAMP_DEAD_BAND_CODES);
    s->least = MAX_CODE;
}

int osd_smooth(const osd_chip *chip) {
    return (int)((unsigned)chip->state.sync.sum / OSD_FILTER_GAIN);
}

int osd_slicing_level(const osd_chip *chip) {
    const osd_sync *s = &chip->state.sync;
    return s->floor + s->gap + HYSTERESIS_CODES * s->low;
}

/* What the separator makes of this clock. */
bool osd_slices_low(const osd_chip *chip) {
    if (chip->desc.synin_logic)
        return osd_pin(chip, OSD_SYNIN) == chip->state.bits.HSYSEL;
    return osd_smooth(chip) < osd_slicing_level(chip);
}

/* Steps the filter and the separated sync. */
void osd_separate(osd_chip *chip, bool low) {
    osd_sync *s = &chip->state.sync;
    count_highs(chip);
    s->sum += osd_sample(chip) - osd_smooth(chip);
    s->was_low = s->low;
    s->low = low;
}

void osd_sync_tick(osd_chip *chip) {
    osd_sync *s = &chip->state.sync;
    int above = osd_smooth(chip) - s->floor;
    bool low = osd_slices_low(chip);
    clamp(s, osd_smooth(chip));
    judge(chip);
    bool dated = follow_fields(chip), noted = follow_long_pulses(chip);
    turn_flywheel(chip, above);
    if (s->line_strobe) { /* a count that has only just begun stays at 0 */
        if (!s->field_strobe || dated)
            s->vline = osd_min(s->vline + 1, MAX_VLINE);
        s->lag = (uint8_t)(s->lag + dated);
        s->ago = (uint8_t)osd_min(s->ago + !noted, STALE_LINES);
    }
    s->run = s->low != s->was_low ? 1 : osd_min(s->run + 1, OSD_MAX_RUN_CLOCKS);
    osd_separate(chip, low);
}
