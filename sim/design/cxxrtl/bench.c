/* osd_bench under Yosys's CXXRTL, as a plug-in, through CXXRTL's C interface. */
#include "design/dut.h"

#include <backends/cxxrtl/cxxrtl_capi.h>
#include <stdlib.h>
#include <string.h>

cxxrtl_toplevel cxxrtl_design_create(void);

typedef struct {
    cxxrtl_handle design;
    uint32_t *clk, *pins_in;
    const uint32_t *pins_out, *probe, *registers, *cell;
} bench;

static struct cxxrtl_object *port(const bench *b, const char *name) {
    struct cxxrtl_object *object = cxxrtl_get(b->design, name);
    if (!object)
        abort();
    return object;
}

static void pulse(const bench *b, uint32_t *clock) {
    *clock = 0;
    cxxrtl_step(b->design);
    *clock = 1;
    cxxrtl_step(b->design);
}

static void spin_bench(void *dut, const uint32_t *pins, size_t count) {
    const bench *b = dut;
    for (size_t i = 0; i < count; i++) {
        *b->pins_in = pins[i];
        pulse(b, b->clk);
    }
}

static void *open_bench(const dut_kind *kind, const osd_desc *desc, uint32_t seed) {
    (void)kind;
    (void)seed;
    bench *b = calloc(1, sizeof *b);
    if (!b)
        return NULL;
    b->design = cxxrtl_create(cxxrtl_design_create());
    b->clk = port(b, "clk_i")->next;
    b->pins_in = port(b, "pins_i")->next;
    b->pins_out = port(b, "pins_o")->curr;
    b->probe = port(b, "probe_o")->curr;
    b->registers = port(b, "registers_o")->curr;
    b->cell = port(b, "cell_o")->curr;
    *b->pins_in = DUT_POWER_ON | OSD_IDLE;
    for (unsigned address = 0; address < DUT_LOAD_WORDS; address++) {
        uint64_t word = dut_load_word(desc, address);
        *port(b, "load_address_i")->next = address;
        memcpy(port(b, "load_data_i")->next, &word, sizeof word);
        pulse(b, port(b, "load_clk_i")->next);
    }
    for (int i = 0; i < DUT_POWER_ON_CLOCKS; i++)
        pulse(b, b->clk);
    return b;
}

static bool run_bench(void *dut, record *records, size_t count) {
    const bench *b = dut;
    for (record *r = records; r < records + count; r++) {
        spin_bench(dut, &r->in, 1);
        cxxrtl_step(b->design); /* outputs behind logic follow a step late */
        r->out = *b->pins_out;
        memcpy(&r->probe, b->probe, sizeof r->probe);
        memcpy(r->registers, b->registers, sizeof r->registers);
        r->cell_address = (uint16_t)*b->cell;
        r->cell = (uint16_t)(*b->cell >> 16);
    }
    return true;
}

static void close_bench(void *dut) {
    cxxrtl_destroy(((bench *)dut)->design);
    free(dut);
}

const dut_kind osd_dut = {true, "", open_bench, run_bench, close_bench, spin_bench, NULL};
const dut_about osd_dut_facts = {.version = DUT_VERSION, .chips = DUT_ANY_CHIP};
