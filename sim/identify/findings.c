#include "identify/findings.h"

#include "base/median.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_MISFITS = 2,
    /* The picture of 625 lines, in clocks and lines from the sync edges: BT.601 and BT.470. */
    GRAB_LEFT = 264,
    GRAB_CLOCKS = 1440,
    ACTIVE_LEFT = 284,
    ACTIVE_CLOCKS = 1404,
    GRAB_MIDDLE_LINE = 22 + 144,
    /* Where the text begins without trims. */
    FIRST_DOT_CLOCK = 127,
    TOP_LINE = 25 + 2 * PLAN_VP
};

typedef struct {
    const recording *recordings;
    findings *found;
    fit_bench bench;
    recovery font_screen;
    dot_picture seen;
} inquiry;

static double median_luma(const rgb_image *image) {
    enum {
        SAMPLES = 1001
    };
    double levels[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        levels[i] = luma_of(image->pixels[i * 104729 % ((size_t)image->width * image->height)]);
    return median(levels, SAMPLES);
}

/* A mark is a reversed space, or on one chip perhaps a reversed glyph. Added to the same mark
 * without reverse, it is solid either way. */
static bool align(inquiry *q, problem *why) {
    const rgb_image *reversed = &q->recordings[SCREEN_FONT].image,
                    *plain = &q->recordings[SCREEN_MARKS].image;
    const size_t count = (size_t)plain->width * plain->height;
    const double background = median_luma(plain);
    rgb_image sum = {plain->width, plain->height, allocate(count, 3)};
    for (size_t i = 0; i < count; i++) { /* with room for noise below black and above white */
        double luma =
            24 + 0.8 * (luma_of(reversed->pixels[i]) + luma_of(plain->pixels[i]) - background);
        sum.pixels[i][0] = sum.pixels[i][1] = sum.pixels[i][2] =
            (uint8_t)fmin(fmax(luma + 0.5, 0), 255);
    }
    grab *g = &q->bench.geometry;
    q->font_screen.columns = PLAN_COLUMNS;
    bool good = recovery_add(&q->font_screen, &sum, q->recordings[SCREEN_FONT].name, g, why);
    g->dark = (g->dark - 24) / 0.8;
    g->contrast /= 0.8;
    free(sum.pixels);
    return good;
}

static void take_font(inquiry *q) {
    for (unsigned code = 0; code < PLAN_CODES; code++)
        for (unsigned y = 0; y < FONT_ROWS; y++)
            for (unsigned x = 0; x < FONT_COLUMNS; x++)
                if (q->font_screen.sum[code / (PLAN_COLUMNS - 2) * FONT_ROWS + y]
                                      [(1 + code % (PLAN_COLUMNS - 2)) * FONT_COLUMNS + x] >
                    q->font_screen.weight / 2)
                    font_set_dot(&q->bench.glyphs, code, y, x);
}

/* At three times the size a glyph reads plainly, so no wrong dot of the small ones is carried over.
 */
static void take_large_glyphs(inquiry *q) {
    const grab *g = &q->bench.geometry;
    for (unsigned i = 0; i < PLAN_LARGE_GLYPHS; i++)
        for (unsigned y = 0; y < FONT_ROWS; y++) {
            q->bench.glyphs.rows[plan_large_codes[i]][y] = 0;
            for (unsigned x = 0; x < FONT_COLUMNS; x++)
                if (q->seen
                        .luma[(i / (PLAN_LARGE_GLYPHS / 2) * FONT_ROWS + y) * PLAN_LARGE + 1]
                             [(i % (PLAN_LARGE_GLYPHS / 2) * FONT_COLUMNS + x) * PLAN_LARGE + 1] >
                    g->dark + 0.73 * g->contrast)
                    font_set_dot(&q->bench.glyphs, plan_large_codes[i], y, x);
        }
}

static void decide(findings *found, uint32_t bit, bool alternative, certainty how_sure) {
    found->alternatives |= alternative ? bit : 0;
    found->of_bit[__builtin_ctz(bit)] = how_sure;
}

/* Of the marks' cells, and of the cells between them, above the background. */
static void judge_marks(inquiry *q) {
    double sums[2] = {0};
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FONT_COLUMNS; x++)
            sums[screen_has_mark((unsigned)y / FONT_ROWS)] +=
                q->seen.luma[y][x] + q->seen.luma[y][FIT_WIDTH - 1 - x];
    const double dots = (sums[1] - sums[0]) / OSD_ROWS / q->bench.geometry.contrast;
    if (plan_decides(&q->bench.plan, SCREEN_MARKS))
        decide(q->found, OSD_GUESS_ORDINARY_7E, dots > 3,
               dots > 6 || fabs(dots) < 1.5 ? SURE : LIKELY);
    else if (dots > 6)
        snprintf(q->found->misfit[SCREEN_MARKS], sizeof *q->found->misfit, "the space has dots");
}

static bool fits(inquiry *q, screen_kind screen, uint32_t open) {
    findings *found = q->found;
    const fit_result fit = fit_screen(&q->bench, screen, &q->seen, found->alternatives, open);
    const bool good = fit.misfits < LEAST_MISFITS;
    for (uint32_t rest = open; rest; rest &= rest - 1)
        decide(found, rest & -rest, fit.reading & rest & -rest,
               good ? fit.of_bit[__builtin_ctz(rest)] : UNSEEN);
    if (!good)
        snprintf(found->misfit[screen], sizeof *found->misfit,
                 "%u patches differ from the closest reading; the worst is at row %u, column %u",
                 fit.misfits, fit.worst_row, fit.worst_column);
    return good;
}

static bool is_empty(const inquiry *q) {
    double sum = 0, squares = 0;
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            sum += q->seen.luma[y][x] / (FIT_WIDTH * FIT_HEIGHT);
            squares += q->seen.luma[y][x] * q->seen.luma[y][x] / (FIT_WIDTH * FIT_HEIGHT);
        }
    return squares - sum * sum < pow(q->bench.geometry.contrast / 20, 2);
}

static void judge_fields(inquiry *q) {
    const double lines = q->recordings[SCREEN_FIELDS].field_lines;
    if (lines == 312 || lines == 313)
        decide(q->found, OSD_GUESS_LONG_FIELD, lines == 313, SURE);
    else if (lines > 0)
        snprintf(q->found->misfit[SCREEN_FIELDS], sizeof *q->found->misfit,
                 "a field has %g lines, and not 312 or 313", lines);
}

static void judge(inquiry *q, screen_kind screen) {
    const rgb_image *image = &q->recordings[screen].image;
    if (image->pixels)
        fit_observe(&q->bench, image, &q->seen);
    if (screen == SCREEN_MARKS) {
        judge_marks(q);
    } else if (screen == SCREEN_FIELDS) {
        judge_fields(q);
    } else if (screen == SCREEN_HLFINT) {
        const bool none = !image->pixels || is_empty(q);
        if (none || fits(q, screen, 0))
            decide(q->found, OSD_GUESS_NO_HLFINT, none, SURE);
    } else {
        const font small = q->bench.glyphs;
        if (screen == SCREEN_BORDERS)
            take_large_glyphs(q);
        fits(q, screen, plan_decides(&q->bench.plan, screen));
        q->bench.glyphs = small;
    }
}

/* Where the colour of the first row begins and ends, if the grab shows black beyond both. */
static bool find_picture_edges(const inquiry *q, double *left, double *right) {
    const rgb_image *image = &q->recordings[SCREEN_HUES].image;
    const grab_axis *down = &q->bench.geometry.y;
    const unsigned width = image->width, reach = width / 12;
    const unsigned top = (unsigned)(down->start + (down->end - down->start) / 48);
    const unsigned rows = (unsigned)((down->end - down->start) / 8);
    double blue[IMAGE_MAX_SIDE] = {0}, inside = 0, areas[2] = {0};
    for (unsigned x = 0; x < width; x++)
        for (unsigned y = top; y < top + rows; y++)
            blue[x] += (double)luma_of(image->pixels[y * width + x]) / rows;
    for (unsigned x = reach; x < width - reach; x++)
        inside += blue[x] / (width - 2 * reach);
    const double black = (blue[0] + blue[width - 1]) / 2;
    if (inside - fmax(blue[1], blue[width - 2]) < 0.75 * (inside - black) || inside - black < 10)
        return false;
    for (unsigned x = 0; x < reach; x++) {
        areas[0] += (inside - blue[x]) / (inside - black);
        areas[1] += (inside - blue[width - 1 - x]) / (inside - black);
    }
    *left = areas[0];
    *right = width - areas[1];
    return true;
}

static void place_text(inquiry *q) {
    const recording *r = &q->recordings[SCREEN_FONT];
    const grab *g = &q->bench.geometry;
    double left = 0, right = g->width, origin = GRAB_LEFT, clocks = GRAB_CLOCKS;
    const char *ruler = r->volts ? NULL : "if the grab spans BT.601's 53.3 us";
    if (!r->volts && find_picture_edges(q, &left, &right)) {
        origin = ACTIVE_LEFT;
        clocks = ACTIVE_CLOCKS;
        ruler = "if the chip's background spans the standard's 52 us";
    }
    const certainty how_sure = r->volts ? SURE : LIKELY;
    const double scale = clocks / (right - left), dot = (g->x.end - g->x.start) * scale / FIT_WIDTH;
    const double line = (g->y.end - g->y.start) / FIT_HEIGHT;
    const double first = origin + (g->x.start - left) * scale - 0.5; /* a dot waits for a clock */
    findings *found = q->found;
    found->dot_clock = (estimate){round(OSD_CLOCK_HZ / 1e4 / dot) / 100, how_sure, ruler};
    found->h_trim = (estimate){round(first - FIRST_DOT_CLOCK - 2 * PLAN_HP * dot), how_sure, ruler};
    found->v_trim = (estimate){
        round(GRAB_MIDDLE_LINE + (g->y.start - g->height / 2.0) / line + 0.25 - TOP_LINE), how_sure,
        r->volts ? NULL : "if the grab is centred"};
}

static estimate find_sync_level(const recording *r) {
    const double height = r->blanking_volts - r->sync_volts;
    if (!r->volts)
        return (estimate){.remark = "it takes a recording in volts"};
    if (height < 0.45 || height > 0.75 || r->sync_volts < 0.4)
        return (estimate){.remark = "it takes CVOUT itself, DC-coupled and without a load"};
    return (estimate){r->sync_volts, SURE, NULL};
}

static bool are_alike(const plan *p, const recording recordings[], problem *why) {
    const recording *first = recordings;
    for (screen_kind screen = 0; screen < plan_length(p); screen++) {
        const recording *r = &recordings[screen];
        if (screen == SCREEN_FIELDS || (screen == SCREEN_HLFINT && !r->image.pixels))
            continue;
        if (!r->image.pixels)
            return fail_at(why, r->name, 0, "%s; record at least 70 ms", r->why.text);
        if (r->volts != first->volts || r->image.width != first->image.width ||
            r->image.height != first->image.height)
            return fail_at(why, r->name, 0,
                           "its kind or size differs from that of %s: record the screens alike",
                           first->name);
    }
    return true;
}

bool identify(const plan *p, const recording recordings[], findings *found, problem *why) {
    inquiry *q = allocate(1, sizeof *q);
    q->recordings = recordings;
    q->found = found;
    q->bench.plan = *p;
    *found = (findings){0};
    bool good = are_alike(p, recordings, why) && align(q, why);
    if (good) {
        take_font(q);
        for (screen_kind screen = SCREEN_MARKS; screen < plan_length(p); screen++)
            judge(q, screen);
        place_text(q);
        found->sync_level = find_sync_level(&recordings[SCREEN_FONT]);
    }
    free(q);
    return good;
}
