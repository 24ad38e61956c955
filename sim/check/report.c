#include "check/report.h"

#include "design/signals.h"

#include <inttypes.h>
#include <string.h>

static void add(difference found[MAX_DIFFERENCES], size_t *count, const char *name, unsigned design,
                unsigned model, const char *made_in) {
    if (design == model || *count == MAX_DIFFERENCES)
        return;
    difference *d = &found[(*count)++];
    *d = (difference){.design = design, .model = model, .made_in = made_in};
    snprintf(d->signal, sizeof d->signal, "%s", name);
}

size_t find_differences(osd_type type, const record *design, const record *model,
                        difference found[MAX_DIFFERENCES]) {
    static const char host[] = "osd_commands osd_serial osd_inputs";
    size_t count = 0;
    char name[SIGNAL_NAME_SIZE];
    add(found, &count, "X or Z on a port", (design->out & DUT_UNKNOWN) != 0, 0,
        "any module with a register that has no reset");
    size_t unnamed = count;
    for (const osd_field *field = osd_fields; field->name; field++)
        if (chip_has(field->chips, type))
            add(found, &count, field->name, field_value(field, design), field_value(field, model),
                !osd_command_byte(type, false, field->command) ? "osd_commands slicer_i2c" : host);
    for (unsigned word = 0; word < OSD_REGISTERS && count == unnamed; word++) {
        snprintf(name, sizeof name, "register word %u", word);
        add(found, &count, name, design->registers[word], model->registers[word], host);
    }
    snprintf(name, sizeof name, "VRAM row %u column %u", design->cell_address / 32U,
             design->cell_address % 32U);
    add(found, &count, name, design->cell, model->cell, "osd_vram");
    for (const signal_info *signal = signals; signal->name; signal++)
        add(found, &count, signal->name, signal_value(signal, design), signal_value(signal, model),
            signal->made_in);
    if (count == 0)
        add(found, &count, "the spare output bits", design->out, model->out, "osd_bench");
    return count;
}

void report_mismatch(FILE *out, const mismatch *m, const record *design) {
    const record *model = &m->expected[0];
    fprintf(out, "mismatch at clock %" PRIu64 " (%.3f us): field %" PRIu64 ", line %u, h %u",
            m->clock, (double)m->clock * 1e6 / OSD_CLOCK_HZ, m->field,
            bits_at(model->probe, PROBE_LINE, 10), bits_at(model->probe, PROBE_H, 11));
    osd_place place;
    if (osd_locate(&m->model, &place))
        fprintf(out, "; cell at row %d, column %d; dot %d across, %d down\n", place.row,
                place.column, place.dot_column, place.dot_row);
    else
        fputs("; no cell or dot here\n", out);

    difference found[MAX_DIFFERENCES];
    size_t count = find_differences(m->model.desc.type, design, model, found);
    for (const difference *d = found; d < found + count; d++) {
        if (strcmp(d->signal, "LEVEL") == 0)
            fprintf(out, "  %s: rtl %s, model %s\n", d->signal, level_name(d->design),
                    level_name(d->model));
        else
            fprintf(out, "  %s: rtl %u (0x%X), model %u (0x%X)\n", d->signal, d->design, d->design,
                    d->model, d->model);
    }
    if (count)
        fprintf(out, "  look in: %s; or their wiring\n", found[0].made_in);
}
