#include "record/layout.h"

#include "base/error.h"

#include <gtkwave/fstapi.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Where the FST writer has no strings, text is a vector of ASCII. */
#ifndef FST_TEXT_RANGE
#define FST_TEXT_RANGE ""
#endif

/* GTKWave's trace flags, from its analyzer.h. */
enum {
    TR_HEX = 0x2,
    TR_DEC = 0x4,
    TR_RJUSTIFY = 0x20,
    TR_BLANK = 0x200,
    TR_ASCII = 0x800,
    TR_ANALOG_STEP = 0x8000,
    TR_ANALOG_BLANK_STRETCH = 0x20000,
    TR_ANALOG_FULLSCALE = 0x80000,
    TR_CLOSED = 0x400000,
    TR_GRP_BEGIN = 0x800000,
    TR_GRP_END = 0x1000000
};

enum {
    ANALOG_ROWS = 3,
    YELLOW = 3,
    MARKED_SPAN_NS = 12000
};

static const char *command_name(unsigned command) {
    static const char *const names[] = {
        "0_address",    "1_characters", "2_vertical",   "3_horizontal", "4_display",
        "5_standard",   "6_sync",       "7_separator",  "8_line_A",     "9_line_B",
        "10_line_C",    "11_line_mode", "12_select",    "13_slicer",    "14_checks",
        "15_VPS_bytes", "16_PDC_bytes", "17_PDC_bytes", "18_judgement"};
    return command < COUNT_OF(names) ? names[command] : "none";
}

static const char *i2c_command_name(unsigned command) {
    return command ? command_name(command) : "none";
}

static const char *kind_name(unsigned kind) {
    static const char *const names[] = {"-", "VPS", "teletext", "WSS"};
    return names[kind % COUNT_OF(names)];
}

static const char *blanking_name(unsigned mode) {
    static const char *const names[] = {"off", "character", "border", "fill"};
    return names[mode % COUNT_OF(names)];
}

static bool among(const char *name, const char *list) {
    size_t length = strlen(name);
    for (const char *at = list; (at = strstr(at, name)); at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static wave signal_wave(const signal_info *signal) {
    static const char *const members[] = {
        [GROUP_VIDEO] = " CVIN CVOUT LEVEL ",
        [GROUP_HOST] = " RST CS SCLK SIN vram_write vram_address vram_data ",
        [GROUP_RASTER] = " h line second_field input_position ",
        [GROUP_PINS] = "",
        [GROUP_SLICER] = " CS2 SCLK2 SCL SDA DAV DOUT DOUT_OE SDA_PULL "};
    wave w = {.name = signal->name,
              .group = GROUP_PINS,
              .width = signal->width,
              .input = signal->place == SIGNAL_INPUT,
              .analog = among(signal->name, " CVIN CVOUT "),
              .label = among(signal->name, " LEVEL ")         ? level_name
                       : among(signal->name, " sliced_kind ") ? kind_name
                                                              : NULL,
              .signal = signal};
    for (wave_group group = 0; group < COUNT_OF(members); group++)
        if (among(signal->name, members[group]))
            w.group = group;
    if (strncmp(signal->name, "sliced", strlen("sliced")) == 0)
        w.group = GROUP_SLICER;
    return w;
}

static wave field_wave(const osd_field *field) {
    /* BLK is a pin too. */
    bool blanking = among(field->name, " BLK ");
    return (wave){.name = blanking ? "BLK_mode" : field->name,
                  .group = among(field->name, " COMMAND ") ? GROUP_HOST : GROUP_REGISTERS,
                  .width = field->width,
                  .label = among(field->name, " COMMAND ")       ? command_name
                           : among(field->name, " I2C_COMMAND ") ? i2c_command_name
                           : blanking                            ? blanking_name
                                                                 : NULL,
                  .field = field};
}

size_t layout_waves(osd_type type, wave waves[MAX_WAVES]) {
    size_t count = 0;
    for (const signal_info *signal = signals; signal->name; signal++)
        if (signal_exists(signal, type))
            waves[count++] = signal_wave(signal);
    for (const osd_field *field = osd_fields; field->name; field++)
        if (chip_has(field->chips, type))
            waves[count++] = field_wave(field);
    return count;
}

static void write_wave(FILE *out, const wave *w, const char *scope) {
    unsigned radix = w->label ? TR_ASCII : w->analog || w->group == GROUP_RASTER ? TR_DEC : TR_HEX;
    unsigned flags = TR_RJUSTIFY | radix | (w->analog ? TR_ANALOG_STEP | TR_ANALOG_FULLSCALE : 0);
    fprintf(out, "@%x\n[color] %d\n+{%s %s} osd.%s.%s", flags,
            strcmp(scope, "model") == 0 ? YELLOW : 0, scope, w->name, scope, w->name);
    if (w->width > 1 && !w->label)
        fprintf(out, "[%u:0]", w->width - 1);
    if (w->label)
        fputs(FST_TEXT_RANGE, out);
    fputc('\n', out);
    for (int row = 1; w->analog && row < ANALOG_ROWS; row++)
        fprintf(out, "@%x\n-\n", TR_ANALOG_BLANK_STRETCH);
}

static void write_view(FILE *out, const layout_view *view) {
    uint64_t first = view->first_ns, span = view->last_ns - view->first_ns + 1;
    if (view->marker_ns > first + MARKED_SPAN_NS / 2) {
        first = view->marker_ns - MARKED_SPAN_NS / 2;
        span = MARKED_SPAN_NS;
    }
    /* GTKWave finds a dump that was moved with its save file, from these two paths. */
    if (!strpbrk(view->dump_path, "\"\r\n"))
        fprintf(out, "[dumpfile] \"%s\"\n[savefile] \"%.*sgtkw\"\n", view->dump_path,
                (int)(strlen(view->dump_path) - strlen("fst")), view->dump_path);
    /* At zoom z a pixel is 2^-z / 200 of the time unit. */
    fprintf(out, "[timestart] %" PRIu64 "\n[size] 1400 900\n[sst_expanded] 0\n[sst_width] 0\n",
            first);
    fprintf(out, "[signals_width] 280\n*%f %" PRIu64 "\n", -log2((double)span / 1050 * 200),
            view->marker_ns);
}

void layout_write(FILE *out, const wave *waves, size_t count, const layout_view *view) {
    static const char *const titles[] = {"Video", "Host", "Raster", "Pins", "Slicer", "Registers"};
    write_view(out, view);
    if (view->with_model)
        fprintf(out, "@%x\nosd.mismatch\n@%x\nosd.differs" FST_TEXT_RANGE "\n",
                TR_RJUSTIFY | TR_HEX, TR_RJUSTIFY | TR_ASCII);
    for (wave_group group = 0; group < COUNT_OF(titles); group++) {
        unsigned closed = group >= GROUP_SLICER ? TR_CLOSED : 0;
        fprintf(out, "@%x\n-%s\n", TR_GRP_BEGIN | TR_BLANK | closed, titles[group]);
        for (const wave *w = waves; w < waves + count; w++) {
            if (w->group != group)
                continue;
            write_wave(out, w, w->input ? "in" : "rtl");
            if (!w->input && view->with_model)
                write_wave(out, w, "model");
        }
        fprintf(out, "@%x\n-%s\n", TR_GRP_END | TR_BLANK | closed, titles[group]);
    }
}
