#include "tools/identify/fit.h"

#include "tools/identify/recording.h"

#include <math.h>
#include <stdlib.h>

enum {
    REACH = 4, /* dots on each side that blur may touch */
    WIDE = FIT_WIDTH + 2 * REACH,
    HIGH = FIT_HEIGHT + 2 * REACH,
    /* The first dot in osd_render's frame, at the default dot clock and trims. */
    FIRST_X = (127 + 8 * PLAN_HP + 1 - 264) / 2,
    FIRST_Y = 2 * (25 + 2 * PLAN_VP) - 44,
    WHITE = 232,       /* the character level */
    CHROMA_MARGIN = 3, /* lines at a row's edge, which a PAL decoder mixes */
    LARGE_PATCH = 3,   /* dots a side: one dot of the large glyphs */
    PATCH = 9          /* which forgives a misread dot, and a grabber's colour filters */
};
/* A patch is unexplained if it is off by this share of white, beyond its noise. */
static const double TOLERANCE = 0.1, COLOUR_TOLERANCE = 0.12, NOISE_SIGMAS = 4;

static float complex chroma_of(const uint8_t rgb[3]) {
    float y = brightness(rgb);
    return (float)U_WEIGHT * ((float)rgb[2] - y) + (float)V_WEIGHT * ((float)rgb[0] - y) * I;
}

static double share(double from, double to, int pixel) {
    return (fmin(to, pixel + 1) - fmax(from, pixel)) / (to - from);
}

static int within(int value, unsigned size) {
    return value < 0 ? 0 : value < (int)size ? value : (int)size - 1;
}

void fit_observe(const fit_bench *b, const rgb_image *image, dot_picture *seen) {
    const grab_axis *across = &b->geometry.x, *down = &b->geometry.y;
    const double wide = (across->end - across->start) / FIT_WIDTH;
    const double high = (down->end - down->start) / FIT_HEIGHT;
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            const double top = down->start + y * high, left = across->start + x * wide;
            seen->luma[y][x] = 0;
            seen->chroma[y][x] = 0;
            for (int j = (int)floor(top); j < top + high; j++)
                for (int i = (int)floor(left); i < left + wide; i++) {
                    const uint8_t *rgb =
                        image->pixels[within(j, image->height) * (int)image->width +
                                      within(i, image->width)];
                    float weight = (float)(share(top, top + high, j) * share(left, left + wide, i));
                    seen->luma[y][x] += weight * brightness(rgb);
                    seen->chroma[y][x] += weight * chroma_of(rgb);
                }
        }
}

/* How much of a dot the mean over its neighbours shows. */
static void blur_kernel(grab_axis axis, int dots, float taps[2 * REACH + 1]) {
    const double sigma = sqrt(axis.blur * axis.blur + 1.0 / 12) * dots / (axis.end - axis.start);
    for (int k = -REACH; k <= REACH; k++) {
        double sum = 0;
        for (int part = 0; part < 8; part++) {
            double place = k + (part + 0.5) / 8;
            sum += (erf(place / (sigma * M_SQRT2)) - erf((place - 1) / (sigma * M_SQRT2))) / 16;
        }
        taps[k + REACH] = sum < 1e-6 ? 0 : (float)sum;
    }
}

typedef struct {
    const fit_bench *bench;
    screen_kind screen;
    const dot_picture *seen;
    osd_chip model;
    osd_pixel frame[OSD_FRAME_PIXELS];
    float sharp[HIGH][WIDE], half_blurred[HIGH][FIT_WIDTH];
    dot_picture best, rival;
    double likeness, black; /* of the last drawing */
} fitter;

static void draw(fitter *f, uint32_t reading, dot_picture *out) {
    const fit_bench *b = f->bench;
    osd_init(&f->model, &(osd_desc){.type = b->plan.chip,
                                    .font = (const uint16_t(*)[OSD_GLYPH_ROWS])b->glyphs.rows,
                                    .blue2 = reading & PLAN_BLUE2,
                                    .guesses = reading & ~(uint32_t)PLAN_BLUE2});
    plan_show(&b->plan, f->screen, &f->model);
    osd_render(&f->model, OSD_INPUT_NONE, f->frame);
    for (int y = -REACH; y < FIT_HEIGHT + REACH; y++)
        for (int x = -REACH; x < FIT_WIDTH + REACH; x++) {
            uint32_t rgba = osd_rgba(
                &f->model, f->frame[(FIRST_Y + 2 * y) * OSD_FRAME_WIDTH + FIRST_X + 2 * x]);
            const uint8_t rgb[3] = {(uint8_t)(rgba >> 24), (uint8_t)(rgba >> 16),
                                    (uint8_t)(rgba >> 8)};
            f->sharp[y + REACH][x + REACH] = brightness(rgb);
            if (y >= 0 && y < FIT_HEIGHT && x >= 0 && x < FIT_WIDTH)
                out->chroma[y][x] = chroma_of(rgb);
        }
}

static void blur(fitter *f, dot_picture *out) {
    float across[2 * REACH + 1], down[2 * REACH + 1];
    blur_kernel(f->bench->geometry.x, FIT_WIDTH, across);
    blur_kernel(f->bench->geometry.y, FIT_HEIGHT, down);
    for (int y = 0; y < HIGH; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            f->half_blurred[y][x] = 0;
            for (int k = 0; k <= 2 * REACH; k++)
                f->half_blurred[y][x] += across[k] * f->sharp[y][x + k];
        }
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            out->luma[y][x] = 0;
            for (int k = 0; k <= 2 * REACH; k++)
                out->luma[y][x] += down[k] * f->half_blurred[y + k][x];
        }
}

static bool has_colour(const fitter *f, int y) {
    return f->screen == SCREEN_HUES && y < PLAN_HUE_ROWS * OSD_GLYPH_ROWS &&
           (y + CHROMA_MARGIN) % OSD_GLYPH_ROWS >= 2 * CHROMA_MARGIN;
}

static double power(float complex z) {
    return crealf(z) * crealf(z) + cimagf(z) * cimagf(z);
}

/* The gains stay near the font screen's, or an empty grab would fit anything. */
static void match_levels(fitter *f, dot_picture *drawn) {
    const double n = FIT_WIDTH * FIT_HEIGHT, usual = f->bench->geometry.contrast / WHITE;
    double d = 0, dd = 0, s = 0, ss = 0, ds = 0, cc = 1e-9;
    double complex cs = 0;
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            d += drawn->luma[y][x];
            dd += drawn->luma[y][x] * drawn->luma[y][x];
            s += f->seen->luma[y][x];
            ss += f->seen->luma[y][x] * f->seen->luma[y][x];
            ds += drawn->luma[y][x] * f->seen->luma[y][x];
            if (has_colour(f, y)) {
                cc += power(drawn->chroma[y][x]);
                cs += conjf(drawn->chroma[y][x]) * f->seen->chroma[y][x];
            }
        }
    const double gain =
        fmin(fmax((ds - d * s / n) / fmax(dd - d * d / n, 1), 0.8 * usual), 1.4 * usual);
    const double black = f->black = (s - gain * d) / n;
    f->likeness = (ds - d * s / n) / sqrt(fmax(dd - d * d / n, n) * fmax(ss - s * s / n, n));
    const float complex tint = (float complex)(fmin(fmax(cabs(cs) / cc, 0.6 * gain), 1.5 * gain) *
                                               cexp(I * fmin(fmax(carg(cs), -M_PI / 9), M_PI / 9)));
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++) {
            drawn->luma[y][x] = (float)(black + gain * drawn->luma[y][x]);
            drawn->chroma[y][x] *= tint;
        }
}

static double distance(const fitter *f, const dot_picture *a, const dot_picture *b) {
    double sum = 0;
    for (int y = 0; y < FIT_HEIGHT; y++)
        for (int x = 0; x < FIT_WIDTH; x++)
            sum += power(a->luma[y][x] - b->luma[y][x]) +
                   (has_colour(f, y) ? power(a->chroma[y][x] - b->chroma[y][x]) : 0);
    return sum;
}

static double cost(fitter *f, uint32_t reading, dot_picture *out) {
    draw(f, reading, out);
    blur(f, out);
    match_levels(f, out);
    return distance(f, out, f->seen);
}

/* The grab must lie well on the best reading's side of the way to its rival, by a margin that
 * neither noise nor a slightly wrong blur could make. */
static certainty weigh(double best, double rival, double apart) {
    const double noise = fmax(best / (FIT_WIDTH * FIT_HEIGHT), 1);
    const double lead = apart > 0 ? (rival - best) / apart : 0;
    const double sigmas = lead * sqrt(apart / noise) / 2;
    return lead > 0.5 && lead < 1.5 && sigmas > 8 ? SURE
           : lead > 0.2 && sigmas > 4             ? LIKELY
                                                  : UNSEEN;
}

static void find_misfits(const fitter *f, double best, fit_result *result) {
    const bool coloured = f->screen == SCREEN_HUES;
    const int side = f->screen == SCREEN_BORDERS ? LARGE_PATCH : PATCH;
    const double white = f->bench->geometry.contrast;
    const double noise = fmin(sqrt(best / (FIT_WIDTH * FIT_HEIGHT)), white / 20) / side;
    double worst = 0;
    for (int top = 0; top + side <= FIT_HEIGHT; top += side)
        for (int left = 0; left + side <= FIT_WIDTH; left += side) {
            float luma = 0;
            float complex chroma = 0;
            for (int y = top; y < top + side; y++)
                for (int x = left; x < left + side; x++) {
                    luma += f->seen->luma[y][x] - f->best.luma[y][x];
                    chroma += has_colour(f, y) ? f->seen->chroma[y][x] - f->best.chroma[y][x] : 0;
                }
            const double off = sqrt(power(luma) + power(chroma)) / (side * side);
            result->misfits +=
                off > (coloured ? COLOUR_TOLERANCE : TOLERANCE) * white + NOISE_SIGMAS * noise;
            if (off > worst) {
                worst = off;
                result->worst_row = (unsigned)top / OSD_GLYPH_ROWS;
                result->worst_column = (unsigned)left / OSD_GLYPH_COLUMNS;
            }
        }
}

fit_result fit_screen(const fit_bench *b, screen_kind screen, const dot_picture *seen,
                      uint32_t known, uint32_t open) {
    fitter *f = allocate(1, sizeof *f);
    f->bench = b;
    f->screen = screen;
    f->seen = seen;
    struct {
        double cost;
        uint32_t reading;
    } best_with[32][2], best = {INFINITY, 0}; /* the best with each bit off, and on */
    for (int bit = 0; bit < 32; bit++)
        best_with[bit][0] = best_with[bit][1] = best;
    uint32_t subset = 0;
    do {
        const double here = cost(f, (known & ~open) | subset, &f->rival);
        for (int bit = 0; bit < 32; bit++)
            if (here < best_with[bit][subset >> bit & 1].cost) {
                best_with[bit][subset >> bit & 1].cost = here;
                best_with[bit][subset >> bit & 1].reading = (known & ~open) | subset;
            }
        subset = (subset - open) & open;
    } while (subset);
    best = best_with[0][best_with[0][1].cost < best_with[0][0].cost];

    cost(f, best.reading, &f->best);
    fit_result result = {
        .reading = best.reading & open, .likeness = f->likeness, .black = f->black};
    find_misfits(f, best.cost, &result);
    for (int bit = 0; bit < 32; bit++)
        if (open >> bit & 1) {
            double rival = cost(f, best_with[bit][!(best.reading >> bit & 1)].reading, &f->rival);
            result.of_bit[bit] = weigh(best.cost, rival, distance(f, &f->best, &f->rival));
        }
    free(f);
    return result;
}
