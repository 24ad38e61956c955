/* A shortcut for speed, which no rule knows of.
 *
 * Nine clocks in ten are quiet: no logic pin has moved lately, and no counter is near a value that
 * a rule names. On those, only the picture, the separator and the counters are stepped. Running a
 * quiet clock in full gives the same result, and tests/unit_quiet.c checks that. */
#include "model.h"

/* How long the effects of an event can take to die away. */
enum {
    MARK_SETTLE_CLOCKS = 3,    /* from a place along the line to the mixer */
    DISPLAY_SETTLE_CLOCKS = 8, /* from the separator or a counter to the pins */
    PORT_SETTLE_CLOCKS = 40    /* from a logic pin, an erase or the slicer's last byte */
};

enum {
    NO_PIXEL = 0x100
};

static void wake(osd_chip *chip, int clocks) {
    osd_quiet *quiet = &chip->state.quiet;
    quiet->clocks = 0;
    quiet->settling = osd_max(quiet->settling, clocks);
}

void osd_quiet_end(osd_chip *chip) {
    wake(chip, PORT_SETTLE_CLOCKS);
}

/* What can end the quiet unannounced. */
static void watch_inputs(osd_chip *chip) {
    const osd_state *state = &chip->state;
    if ((state->pins[0] ^ state->pins[1]) & ~(uint32_t)OSD_CVIN)
        wake(chip, PORT_SETTLE_CLOCKS);
    if (state->sync.low != state->sync.was_low)
        wake(chip, DISPLAY_SETTLE_CLOCKS);
}

/* Shortens `clocks` so that they end when a counter reaches a mark, or has only just passed it. */
static int until(int clocks, int counter, int mark, int settle) {
    return counter < mark + settle ? osd_min(clocks, osd_max(mark - counter, 0)) : clocks;
}

static int until_marks(int clocks, int counter, const int *marks, size_t count) {
    for (size_t i = 0; i < count; i++)
        clocks = until(clocks, counter, marks[i], MARK_SETTLE_CLOCKS);
    return clocks;
}

/* Until the zone can change, a half line ends or the text starts its line. */
static int raster_clocks(const osd_chip *chip) {
    const osd_scan *scan = osd_scanning(chip);
    int half_line = scan->line_clocks / 2, h = chip->state.raster.h;
    const int marks[] = {OSD_LINE_START_H,
                         OSD_SYNC_CLOCKS,
                         osd_first_burst_clock(chip),
                         osd_first_burst_clock(chip) + chip->state.settings.standard.burst_clocks,
                         scan->first_active_clock,
                         scan->last_active_clock + 1};
    const int field_sync_marks[] = {OSD_EQUALISING_CLOCKS, half_line - OSD_SYNC_CLOCKS,
                                    half_line + OSD_EQUALISING_CLOCKS,
                                    scan->line_clocks - OSD_SYNC_CLOCKS};
    int clocks = until(OSD_MAX_H - h, h, 0, DISPLAY_SETTLE_CLOCKS);
    clocks = until(clocks, h, half_line - 1, DISPLAY_SETTLE_CLOCKS);
    clocks = until(clocks, h, scan->line_clocks - 1, DISPLAY_SETTLE_CLOCKS);
    if (clocks > 0 && osd_in_field_sync(chip))
        clocks = until_marks(clocks, h, field_sync_marks, sizeof field_sync_marks / sizeof *marks);
    return clocks > 0 ? until_marks(clocks, h, marks, sizeof marks / sizeof *marks) : 0;
}

/* Until the flywheel acts, or a pulse is long enough to be field sync. */
static int sync_clocks(const osd_chip *chip) {
    static const int marks[] = {OSD_TIP_HPOS, OSD_SLICER_HPOS, OSD_PORCH_HPOS};
    const osd_sync *s = &chip->state.sync;
    int clocks = until(s->length - 1 - s->hpos, s->hpos, 0, DISPLAY_SETTLE_CLOCKS);
    clocks = until(clocks, s->hpos, OSD_MID_LINE_HPOS, DISPLAY_SETTLE_CLOCKS);
    clocks = until(clocks, s->run, chip->state.settings.vsync_clocks, DISPLAY_SETTLE_CLOCKS);
    return until_marks(clocks, s->hpos, marks, sizeof marks / sizeof *marks);
}

/* After a clock that ran in full. */
static void plan(osd_chip *chip) {
    osd_quiet *quiet = &chip->state.quiet;
    if (!osd_pin(chip, OSD_RST) || chip->state.bits.RAMERS || osd_slicer_is_receiving(chip))
        wake(chip, PORT_SETTLE_CLOCKS);
    if (quiet->settling > 0) {
        quiet->settling--;
        return;
    }
    quiet->clocks = sync_clocks(chip);
    if (quiet->clocks > 0)
        quiet->clocks = osd_min(quiet->clocks, raster_clocks(chip));
    if (quiet->clocks > 0) {
        quiet->status = osd_status_pins(chip) | chip->state.slicer.pins;
        quiet->pixel = NO_PIXEL;
    }
}

static uint32_t quiet_tick(osd_chip *chip, uint32_t pins) {
    osd_state *state = &chip->state;
    osd_sync *sync = &state->sync;
    uint32_t outputs = osd_video_pins(chip) | state->quiet.status;
    state->quiet.clocks--;
    if (osd_due_pixel(chip) != state->quiet.pixel) {
        state->quiet.pixel = osd_due_pixel(chip);
        osd_mixer_tick(chip);
    }
    osd_subcarrier_tick(chip);
    osd_text_tick(chip);
    state->raster.h++;
    sync->least = osd_min(sync->least, osd_smooth(chip));
    sync->hpos++;
    sync->run += sync->run < OSD_MAX_RUN_CLOCKS;
    osd_separate(chip, osd_slices_low(chip));
    osd_synchronise(chip, pins);
    return outputs;
}

uint32_t osd_tick(osd_chip *chip, uint32_t pins) {
    bool quiet = chip->state.quiet.clocks > 0;
    uint32_t bus = osd_bus_pins(chip, pins);
    uint32_t outputs = quiet ? quiet_tick(chip, bus) : osd_full_tick(chip, bus);
    watch_inputs(chip);
    if (!quiet)
        plan(chip);
    return outputs;
}
