/* Random traffic for a design other than ours: only what the datasheets allow, at their timing, and
 * with no option that a core might have fixed. The instruments judge each screen and each read. */
#include "base/error.h"
#include "design/signals.h"
#include "tools/random/generate.h"

enum {
    FIELDS_A_SCENE = 2,
    LEAST_HP = 24 /* left of this, blanking cuts the text */
};

/* Fields that are left to chance, where the chip has them. */
static const char *const display_fields[] = {
    "VS1", "VS2", "HS1", "HS2",  "BLK",    "BLK2", "BK0",    "BK1",    "RV", "PH",    "EGL",
    "LPA", "LPB", "LPC", "MOD2", "LNBSEL", "MOD3", "LNCSEL", "RSHLV2", "CB", "VSPSEL"};
static const char *const rare_fields[] = {"BCL", "DISLIN", "NON", "VNPSEL"};
static const char *const check_fields[] = {"BMS", "EMS", "DCE", "HBS1", "HBS2"};

static void set_if_present(generator *g, const char *name, unsigned value) {
    osd_field field;
    if (field_find(name, g->chip, &field))
        fprintf(g->out, " %s=%u", name, value % (1U << field.width));
}

static void scene(generator *g) {
    if (chance(g, 50))
        fprintf(g->out, "fill %u\n", 1 + roll(g, 1000000));
    unsigned row = roll(g, OSD_ROWS), step = 1 + roll(g, OSD_ROWS / 2 - 1);
    fprintf(g->out, "set LNA=0 LNB=0 LNC=0\nset DSPON=1 FS=1 VP=%u HP=%u",
            roll(g, chance(g, 70) ? 16 : 64), LEAST_HP + roll(g, 64 - LEAST_HP));
    for (unsigned i = 0; i < 3; i++)
        if (chance(g, 60))
            fprintf(g->out, " LN%c=%u", 'A' + i, 1 + (row + i * step) % OSD_ROWS);
    for (size_t i = 0; i < COUNT_OF(display_fields); i++)
        set_if_present(g, display_fields[i], roll(g, 8));
    for (size_t i = 0; i < COUNT_OF(rare_fields); i++)
        set_if_present(g, rare_fields[i], chance(g, 20));
    fprintf(g->out, "\nset INT=%d\nwait picture\n", !g->slicing && chance(g, 50));
}

static void packets(generator *g) {
    fprintf(g->out, "set VPM=%u", roll(g, osd_chips[g->chip].slicer_modes));
    for (size_t i = 0; i < COUNT_OF(check_fields); i++)
        set_if_present(g, check_fields[i], roll(g, 2));
    for (unsigned byte = 5; byte <= 25; byte++)
        for (const char *bank = "VP"; *bank; bank++) {
            char name[8];
            snprintf(name, sizeof name, "EC%c%u", *bank, byte);
            set_if_present(g, name, roll(g, 2));
        }
    fputc('\n', g->out);
    random_data_lines(g);
    fputs("video framing E4\nvideo run-in 16\n", g->out);
}

void random_legal_vector(FILE *out, uint64_t seed, osd_type chip, unsigned fields) {
    generator state = {.out = out, .dice = {seed}, .chip = chip};
    generator *g = &state;
    g->slicing = osd_chips[chip].slicer != OSD_NO_SLICER && chance(g, 50);
    osd_system system = OSD_PAL;
    while (!g->slicing &&
           (system = (osd_system)roll(g, OSD_SYSTEMS), !osd_system_command(chip, system)))
        continue;
    fprintf(out,
            "chip %s\noption plain-rules\nvideo %s %s\n"
            "reset\nset RAMERS=1\nwait 700 us\nset standard=%s\nfill %u\n",
            osd_type_name(chip), osd_system_is_625(system) ? "pal" : "ntsc",
            chance(g, 50) ? "bars" : "multiburst", system_name(system), 1 + roll(g, 1000000));
    for (unsigned done = 0; done < fields; done += FIELDS_A_SCENE) {
        if (g->slicing)
            packets(g);
        scene(g);
        if (g->slicing)
            fputs("read 13\n", out);
    }
}
