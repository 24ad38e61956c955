/* The C model in the design's place, so that vectors can be run against it alone. */
#include "design/model.h"

#include "design/load.h"
#include "fast/coast.h"

#include <stdlib.h>
#include <string.h>

static uint16_t cell_at(const osd_chip *chip, unsigned address) {
    const unsigned cell = address - address / 32 * (32 - OSD_COLUMNS);
    uint16_t content = 0;
    if (cell < OSD_ROWS * OSD_COLUMNS)
        memcpy(&content, (const char *)chip->vram + cell * sizeof content, sizeof content);
    return content;
}

static void run_block(osd_chip *chip, record *made, int count) {
    uint32_t pins[OSD_MOST_COAST], outputs[OSD_MOST_COAST];
    for (int i = 0; i < count; i++)
        pins[i] = made[i].in;
    for (int at = 0; at < count;) {
        int clocks = osd_coast(chip, pins + at, outputs + at, count - at);
        if (clocks == 0)
            outputs[at + clocks++] = osd_tick(chip, pins[at]);
        uint64_t probe = osd_probe(chip) - (unsigned)clocks * OSD_COAST_PROBE_STEP;
        uint16_t registers[OSD_REGISTERS];
        memcpy(registers, chip->registers, sizeof registers);
        for (; clocks > 0; clocks--, at++) {
            record *r = &made[at];
            r->out = outputs[at];
            r->probe = probe += OSD_COAST_PROBE_STEP;
            memcpy(r->registers, registers, sizeof registers);
            r->cell = cell_at(chip, r->cell_address);
        }
    }
}

void model_run(osd_chip *chip, const record *given, record *made, size_t count) {
    for (size_t i = 0; made != given && i < count; i++) {
        made[i].in = given[i].in;
        made[i].cell_address = given[i].cell_address;
        made[i].source_line = given[i].source_line;
    }
    for (size_t at = 0; at < count; at += OSD_MOST_COAST)
        run_block(chip, made + at,
                  count - at < OSD_MOST_COAST ? (int)(count - at) : OSD_MOST_COAST);
}

typedef struct {
    osd_chip chip;
    unsigned address;
    uint32_t outputs; /* keeps the optimiser from dropping what spin_model computes */
} bench;

static void *open_model(const dut_kind *kind, const osd_desc *desc, uint32_t seed) {
    (void)kind;
    (void)seed;
    bench *b = allocate(1, sizeof *b);
    osd_init(&b->chip, desc);
    return b;
}

static bool run_model(void *dut, record *records, size_t count) {
    bench *b = dut;
    unsigned address = b->address;
    for (record *r = records; r < records + count; r++) {
        if (__builtin_expect(++address % 32 == OSD_COLUMNS, 0))
            address = address < 32 * (OSD_ROWS - 1) ? address + 32 - OSD_COLUMNS : 0;
        r->cell_address = (uint16_t)address;
    }
    b->address = address;
    model_run(&b->chip, records, records, count);
    return true;
}

static void spin_model(void *dut, const uint32_t *pins, size_t count) {
    bench *b = dut;
    for (size_t i = 0; i < count; i++)
        b->outputs ^= osd_tick(&b->chip, pins[i]);
}

const dut_kind dut_model = {true, "model", open_model, run_model, free, spin_model, NULL};

const osd_chip *dut_as_model(const dut_kind *kind, const void *dut) {
    return kind->run == run_model ? &((const bench *)dut)->chip : NULL;
}
