/* A design for the harness's own tests: the model, with one bit of one record flipped.
 * FAULT_CLOCK and FAULT_BIT, a bit of the record's bytes, say which. */
#include "design/load.h"

#include <stdlib.h>

static uint64_t clocks;

static uint64_t setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : 0;
}

static void *open_faulty(const dut_kind *kind, const osd_desc *desc, uint32_t seed) {
    clocks = 0;
    return dut_model.open(kind, desc, seed);
}

static bool run_faulty(void *dut, record *records, size_t count) {
    dut_model.run(dut, records, count);
    uint64_t index = setting("FAULT_CLOCK") - clocks, bit = setting("FAULT_BIT");
    if (index < count)
        ((uint8_t *)&records[index])[bit / 8] ^= (uint8_t)(1U << bit % 8);
    clocks += count;
    return true;
}

const dut_kind osd_dut = {true, "", open_faulty, run_faulty, free, NULL, NULL};
const dut_about osd_dut_facts = {.version = DUT_VERSION, .chips = DUT_ANY_CHIP};
