#include "vector/bench/clamp.h"

#include "base/lanes.h"

WIDE static void convert(const int32_t *restrict above, uint8_t *restrict codes, size_t count) {
    const int32_t top = OSD_CVIN * OSD_MV_PER_CODE;
    for (size_t i = 0; i < count; i++) {
        int32_t level =
            (above[i] >> CLAMP_FRACTION_BITS) + CLAMP_CODE * OSD_MV_PER_CODE + OSD_MV_PER_CODE / 2;
        level = level < 0 ? 0 : level;
        codes[i] = (uint8_t)((uint16_t)(level > top ? top : level) / OSD_MV_PER_CODE);
    }
}

void clamp_samples(clamp *c, const int16_t *millivolts, uint8_t *codes, size_t count) {
    int32_t above[CLAMP_MOST_SAMPLES];
    int32_t across = c->started ? c->across : millivolts[0] * (1 << CLAMP_FRACTION_BITS);
    for (size_t i = 0; i < count; i++) {
        above[i] = millivolts[i] * (1 << CLAMP_FRACTION_BITS) - across;
        if (above[i] < 0)
            across -= -above[i] >> CLAMP_CHARGE_SHIFT;
        else if ((c->clocks + i) % CLAMP_LEAK_CLOCKS == 0)
            across += above[i] >> CLAMP_LEAK_SHIFT;
    }
    *c = (clamp){across, c->clocks + (uint32_t)count, true};
    convert(above, codes, count);
}
