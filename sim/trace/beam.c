#include "trace/beam.h"

#include "design/signals.h"
#include "formats/marker.h"
#include "tv/monitor/analysis.h"

#include <stdlib.h>
#include <string.h>

enum {
    RING_CLOCKS = 1 << 20, /* nearly two fields */
    H_AT = 9,              /* a word of the ring is the line, h and CVOUT */
    LINE_AT = H_AT + PROBE_LINE - PROBE_H,
    PIXEL_CLOCKS = 2,
    FEWEST_LINES = 3, /* that colour can be locked to */
    UNDRAWN_GREY = 48
};

struct beam {
    uint64_t clocks;
    uint32_t ring[RING_CLOCKS];
};

beam *beam_new(void) {
    return allocate(1, sizeof(beam));
}

void beam_feed(beam *b, const record *records, size_t count) {
    for (size_t i = 0; i < count; i++)
        b->ring[(b->clocks + i) % RING_CLOCKS] =
            (records[i].out & OSD_CVOUT) | (uint32_t)(records[i].probe >> PROBE_H) << H_AT;
    b->clocks += count;
}

static int line_of(uint32_t word) {
    return (int)bits_at(word, LINE_AT, 10);
}

static int h_of(uint32_t word) {
    return (int)bits_at(word, H_AT, 11);
}

/* Finds the lines of the field that ends before sample `end`, and gives where that field begins. */
static long find_lines(const uint32_t *words, long end, field *f) {
    int line = end ? line_of(words[end - 1]) : 0;
    f->lines = !end ? 0 : line < MAX_FIELD_LINES ? line + 1 : MAX_FIELD_LINES;
    for (int i = 0; i < f->lines; i++)
        f->grid[i] = -RING_CLOCKS; /* older than the ring */
    for (int found = -1; end > 0 && line_of(words[end - 1]) <= line; end--) {
        line = line_of(words[end - 1]);
        if (line != found && line < MAX_FIELD_LINES)
            f->grid[found = line] = (double)(end - 1 - h_of(words[end - 1]));
    }
    return end;
}

/* Gives the number of rows drawn. */
static int draw_lines(const sampled_video *signal, field f, scanning system, picture *out) {
    int lines = f.lines - system.first_line;
    if (lines < FEWEST_LINES)
        return 0;
    if (lines < system.picture_lines)
        system.picture_lines = lines;
    f.system = &system;
    draw_field(signal, &f, 0, out);
    for (int row = 0; row < 2 * system.picture_lines; row += 2)
        memcpy(out->rgb[row + 1], out->rgb[row], sizeof out->rgb[row]);
    return 2 * system.picture_lines;
}

static void draw_fields(const uint32_t *words, const sampled_video *signal, const osd_chip *model,
                        picture *out) {
    field now = {.sync_mv = osd_millivolts(&model->desc, OSD_MV_SYNC),
                 .blanking_mv = osd_millivolts(&model->desc, OSD_MV_PEDESTAL)};
    field before = now;
    find_lines(words, find_lines(words, signal->count, &now), &before);
    bool is_625 = osd_system_is_625(osd_system_of(model->desc.type, model->registers[5], false));
    if (before.lines > (LINES_525.frame_lines - 1) / 2 - 1) /* the input may differ from NP */
        is_625 = before.lines > LINES_625.picture_lines;
    const scanning *system = is_625 ? &LINES_625 : &LINES_525;
    now.period = before.period = system->line_clocks;

    picture *drawn = allocate(1, sizeof *drawn);
    int old_rows = draw_lines(signal, before, *system, out);
    int new_rows = draw_lines(signal, now, *system, drawn);
    uint32_t last = words[signal->count - 1];
    int x = (h_of(last) - system->left_clocks) / PIXEL_CLOCKS;
    int y = 2 * (line_of(last) - system->first_line);
    out->height = 2 * system->picture_lines;
    for (int row = 0; row < out->height; row++)
        for (int column = 0; column < PICTURE_WIDTH; column++)
            for (int i = 0; i < 3; i++) {
                uint8_t *value = &out->rgb[row][column][i];
                bool passed = row < new_rows && (row < y || (row < y + 2 && column < x));
                *value = passed ? drawn->rgb[row][column][i]
                                : (uint8_t)(UNDRAWN_GREY + (row < old_rows ? *value / 4 : 0));
            }
    free(drawn);
    marker mark = {.image = out};
    for (int i = 0; i < 4; i++)
        marker_mark(&mark, x + i % 2, y + i / 2);
    marker_box(&mark);
}

void beam_draw(const beam *b, const osd_chip *model, picture *out) {
    size_t count = b->clocks < RING_CLOCKS ? (size_t)b->clocks : RING_CLOCKS;
    uint32_t *words = allocate(count, sizeof *words);
    int16_t *millivolts = allocate(count, sizeof *millivolts);
    for (size_t i = 0; i < count; i++) {
        words[i] = b->ring[(b->clocks - count + i) % RING_CLOCKS];
        millivolts[i] = (int16_t)((words[i] & OSD_CVOUT) * OSD_MV_PER_CODE);
    }
    draw_fields(words, &(sampled_video){millivolts, count ? (long)count : 1}, model, out);
    free(millivolts);
    free(words);
}
