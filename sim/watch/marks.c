/* The difference picture of a field that the instruments found wrong. */
#include "watch/compare.h"

#include <string.h>

enum {
    PIXEL_CLOCKS = 2,
    LEFT_CLOCKS = 264, /* BT.601's picture; what lies outside is marked at its edge */
    TOP_LINE = 20,
    MEAN_CLOCKS = 6, /* about a cycle of the subcarrier */
    BOX_MARGIN = 6,
    WHITE_GREY = 190
};

static const uint8_t MAGENTA[3] = {255, 0, 255}, YELLOW[3] = {255, 255, 0};

typedef struct {
    int left, right, top, bottom;
} box;

static int within(int value, int least, int most) {
    return value < least ? least : value > most ? most : value;
}

static void paint(picture *out, int x, int y, const uint8_t rgb[3]) {
    memcpy(out->rgb[within(y, 0, out->height - 1)][within(x, 0, PICTURE_WIDTH - 1)], rgb, 3);
}

static void draw_line(const watch *w, int line, picture *out) {
    int black = w->codes[OSD_MV_PEDESTAL], white = w->codes[OSD_MV_CHARACTER];
    for (int x = 0; x < PICTURE_WIDTH; x++) {
        int clock = LEFT_CLOCKS + PIXEL_CLOCKS * x, code = design_code(w, line, clock), sum = 0;
        for (int i = -MEAN_CLOCKS / 2; i < MEAN_CLOCKS / 2; i++)
            sum += design_code(w, line, clock + i);
        bool still = code == design_code(w, line, clock + 1);
        int level = still ? code : sum / MEAN_CLOCKS;
        uint8_t grey =
            (uint8_t)within(WHITE_GREY * (level - black) / (white - black), 0, UINT8_MAX);
        for (int y = 0; y < 2; y++)
            paint(out, x, 2 * (line - TOP_LINE) + y, (const uint8_t[]){grey, grey, grey});
    }
}

static void draw_box(picture *out, box b) {
    b = (box){b.left - BOX_MARGIN, b.right + BOX_MARGIN, b.top - BOX_MARGIN, b.bottom + BOX_MARGIN};
    for (int x = b.left; x <= b.right; x++) {
        paint(out, x, b.top, YELLOW);
        paint(out, x, b.bottom, YELLOW);
    }
    for (int y = b.top; y <= b.bottom; y++) {
        paint(out, b.left, y, YELLOW);
        paint(out, b.right, y, YELLOW);
    }
}

void mark_field(comparison *c, origin at, picture *out, wrong_samples *wrong) {
    const field_seen *field = &c->w->field;
    box around = {PICTURE_WIDTH, 0, PICTURE_MAX_HEIGHT, 0};
    out->height = field->is_625 ? OSD_FRAME_HEIGHT_625 : OSD_FRAME_HEIGHT_525;
    *wrong = (wrong_samples){.line = field->judged};
    for (int line = TOP_LINE; line < field->held && 2 * (line - TOP_LINE) < out->height; line++)
        draw_line(c->w, line, out);
    c->fill_code = 0;
    for (int line = field->judged; line < field->held; line++) {
        bool marks[OSD_PLANE_CLOCKS] = {false};
        c->wrong = marks;
        int count = compare_line(c, line, at),
            y = within(2 * (line - TOP_LINE), 0, out->height - 2);
        if (count && !wrong->count)
            *wrong = (wrong_samples){0, line, c->wrong_x};
        wrong->count += count;
        for (int clock = 0; count && clock < OSD_PLANE_CLOCKS; clock++) {
            int x = within((clock - LEFT_CLOCKS) / PIXEL_CLOCKS, 0, PICTURE_WIDTH - 1);
            if (!marks[clock])
                continue;
            paint(out, x, y, MAGENTA);
            paint(out, x, y + 1, MAGENTA);
            around = (box){within(x, 0, around.left), within(x, around.right, PICTURE_WIDTH),
                           within(y, 0, around.top), y + 1};
        }
    }
    c->wrong = NULL;
    draw_box(out, around);
}
