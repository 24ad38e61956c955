/* The DAC code of each level at each phase of the subcarrier. */
#include "model.h"

static const struct {
    osd_voltage low, high;
    bool swings; /* if not, the level is the mean of the two */
} ranges[OSD_LEVEL_VIDEO] = {
    [OSD_LEVEL_SYNC] = {OSD_MV_SYNC, OSD_MV_SYNC, false},
    [OSD_LEVEL_PEDESTAL] = {OSD_MV_PEDESTAL, OSD_MV_PEDESTAL, false},
    [OSD_LEVEL_BURST] = {OSD_MV_BURST_LOW, OSD_MV_BURST_HIGH, true},
    [OSD_LEVEL_COLOUR] = {OSD_MV_COLOUR_LOW, OSD_MV_COLOUR_HIGH, true},
    [OSD_LEVEL_BLUE] = {OSD_MV_BLUE_LOW, OSD_MV_BLUE_HIGH, true},
    [OSD_LEVEL_COLOUR_GREY] = {OSD_MV_COLOUR_LOW, OSD_MV_COLOUR_HIGH, false},
    [OSD_LEVEL_BLUE_GREY] = {OSD_MV_BLUE_LOW, OSD_MV_BLUE_HIGH, false},
    [OSD_LEVEL_BORDER0] = {OSD_MV_BORDER0, OSD_MV_BORDER0, false},
    [OSD_LEVEL_BORDER1] = {OSD_MV_BORDER1, OSD_MV_BORDER1, false},
    [OSD_LEVEL_CHARACTER] = {OSD_MV_CHARACTER, OSD_MV_CHARACTER, false}};

enum {
    QUARTER = OSD_PHASES / 4
};

/* A quarter of a sine, as the distance from its peak in 256ths of the swing:
 * round(128 * (1 - cos((q + 0.5) * pi / 32))). */
static const uint8_t from_peak[QUARTER] = {0,  1,  4,  7,  12, 18, 25,  33,
                                           42, 52, 62, 73, 85, 97, 109, 122};

static int code_of(const osd_desc *desc, osd_voltage voltage) {
    return (osd_millivolts(desc, voltage) + OSD_MV_PER_CODE / 2) / OSD_MV_PER_CODE;
}

static int sine(int low, int high, int p) {
    int q = p % (2 * QUARTER) < QUARTER ? QUARTER - 1 - p % QUARTER : p % QUARTER;
    int distance = ((high - low) * from_peak[q] + 128) / 256;
    return p < 2 * QUARTER ? high - distance : low + distance;
}

void osd_levels_init(osd_chip *chip) {
    for (int level = 0; level < OSD_LEVEL_VIDEO; level++) {
        int low = code_of(&chip->desc, ranges[level].low);
        int high = code_of(&chip->desc, ranges[level].high);
        for (int p = 0; p < OSD_PHASES; p++)
            chip->state.fixed.codes[level][p] =
                (uint16_t)(ranges[level].swings ? sine(low, high, p) : (low + high) / 2);
    }
}
