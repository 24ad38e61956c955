/* The C model in the design's place, so that vectors can be run against it alone. */
#include "dut/load.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    osd_chip chip;
    unsigned row, column;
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
    for (record *r = records; r < records + count; r++) {
        r->out = osd_tick(&b->chip, r->in);
        r->probe = osd_probe(&b->chip);
        memcpy(r->registers, b->chip.registers, sizeof r->registers);
        if (++b->column == OSD_COLUMNS) {
            b->column = 0;
            b->row = (b->row + 1) % OSD_ROWS;
        }
        r->cell_address = (uint16_t)(32 * b->row + b->column);
        r->cell = b->chip.vram[b->row][b->column];
    }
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
