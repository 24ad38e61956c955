/* Blur mixes each dot with its neighbours, so no threshold reads a soft grab. Instead we look for
 * the dots that, blurred, come closest to it, and refine the geometry against them in turn. */
#include "tools/font/recover.h"

#include "tv/colour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    REACH = 4, /* dots on each side that a dot's blur may touch */
    SPAN = 2 * REACH + 1,
    ROUNDS = 3,
    SWEEPS = 40
};
static const double MAX_MISFIT = 0.25, CLOSE_CALL = 0.1;

/* How the dots along one direction reach the pixels. */
typedef struct {
    int first, last;                 /* pixels that the screen touches */
    int nearest[IMAGE_MAX_SIDE];     /* the dot under each pixel */
    float tap[IMAGE_MAX_SIDE][SPAN]; /* its share of that dot and those around */
    float overlap[SCREEN_WIDTH][SPAN];
} optics;

/* Dot arrays have a dark margin of REACH, so that no loop needs a bounds check. */
typedef struct {
    grab *g;
    optics x, y;
    float dots[SCREEN_HEIGHT + 2 * REACH][SCREEN_WIDTH + 2 * REACH];
    float seen[SCREEN_HEIGHT + 2 * REACH][SCREEN_WIDTH + 2 * REACH]; /* the grab, dot by dot */
} solver;

static double gaussian_below(double distance, double sigma) {
    return erfc(-distance / (sigma * M_SQRT2)) / 2;
}

static void build_optics(optics *o, grab_axis axis, int dots, unsigned pixels) {
    double pitch = (axis.end - axis.start) / dots, sigma = fmax(fabs(axis.blur), 0.15);
    memset(o->overlap, 0, sizeof o->overlap);
    for (unsigned p = 0; p < pixels; p++) {
        double place = p + 0.5 - axis.start;
        int nearest = o->nearest[p] = (int)fmin(fmax(floor(place / pitch), 0), dots - 1);
        float *tap = o->tap[p];
        for (int k = 0; k < SPAN; k++) {
            double from = place - (nearest + k - REACH) * pitch;
            tap[k] = (float)(gaussian_below(from, sigma) - gaussian_below(from - pitch, sigma));
            if (tap[k] < 1e-6F) /* denormal products are slow */
                tap[k] = 0;
        }
        if ((int)p < o->first || (int)p > o->last)
            continue;
        for (int k = 0; k < SPAN; k++)
            for (int j = 0, dot = nearest + k - REACH; j < SPAN && dot >= 0 && dot < dots; j++)
                if (abs(j - k) <= REACH)
                    o->overlap[dot][j - k + REACH] += tap[k] * tap[j];
    }
}

static void focus(solver *s) {
    build_optics(&s->x, s->g->x, s->g->columns * FONT_COLUMNS, s->g->width);
    build_optics(&s->y, s->g->y, SCREEN_HEIGHT, s->g->height);
}

static void project_grab(solver *s) {
    const grab *g = s->g;
    memset(s->seen, 0, sizeof s->seen);
    for (int y = s->y.first; y <= s->y.last; y++) {
        float row[SCREEN_WIDTH + 2 * REACH] = {0};
        for (int x = s->x.first; x <= s->x.last; x++) {
            float lit = (float)((g->luma[y * (int)g->width + x] - g->dark) / g->contrast);
            for (int k = 0; k < SPAN; k++)
                row[s->x.nearest[x] + k] += lit * s->x.tap[x][k];
        }
        for (int k = 0; k < SPAN; k++)
            for (size_t i = 0; i < COUNT_OF(row); i++)
                s->seen[s->y.nearest[y] + k][i] += row[i] * s->y.tap[y][k];
    }
}

/* The brightness of one dot that fits best, with all the others as they are. */
static float best_value(const solver *s, int y, int x) {
    float expected = 0;
    for (int j = 0; j < SPAN; j++) {
        float row = 0;
        for (int k = 0; k < SPAN; k++)
            row += s->dots[y + j][x + k] * s->x.overlap[x][k];
        expected += row * s->y.overlap[y][j];
    }
    float own = fmaxf(s->x.overlap[x][REACH] * s->y.overlap[y][REACH], 1e-6F);
    return s->dots[y + REACH][x + REACH] + (s->seen[y + REACH][x + REACH] - expected) / own;
}

/* Least squares within 0 to 1, then with a growing push away from the middle. */
static void solve_dots(solver *s) {
    project_grab(s);
    for (int sweep = 0; sweep <= SWEEPS; sweep++) {
        float late = fmaxf(0, 2.0F * (float)sweep / SWEEPS - 1);
        float push = sweep == SWEEPS ? 1e6F : 1 + late * late * late / 2;
        for (int y = 0; y < SCREEN_HEIGHT; y++)
            for (int x = 0; x < s->g->columns * FONT_COLUMNS; x++) {
                float value = 0.5F + (best_value(s, y, x) - 0.5F) * push;
                s->dots[y + REACH][x + REACH] = value < 0 ? 0 : value > 1 ? 1 : value;
            }
    }
}

/* Draws the dots as the grab should show them, fits the two levels, and returns the mean square of
 * what is left. */
static double misfit(solver *s) {
    grab *g = s->g;
    double n = 0, m = 0, mm = 0, v = 0, vv = 0, mv = 0;
    focus(s);
    for (int y = s->y.first; y <= s->y.last; y++) {
        float row[SCREEN_WIDTH + 2 * REACH] = {0};
        for (int k = 0; k < SPAN; k++)
            for (size_t i = 0; i < COUNT_OF(row); i++)
                row[i] += s->dots[s->y.nearest[y] + k][i] * s->y.tap[y][k];
        for (int x = s->x.first; x <= s->x.last; x++) {
            double model = 0, value = g->luma[y * (int)g->width + x];
            for (int k = 0; k < SPAN; k++)
                model += row[s->x.nearest[x] + k] * s->x.tap[x][k];
            n++;
            m += model;
            mm += model * model;
            v += value;
            vv += value * value;
            mv += model * value;
        }
    }
    double covariance = mv - m * v / n;
    g->contrast = fmax(covariance / fmax(mm - m * m / n, 1), 1);
    g->dark = (v - g->contrast * m) / n;
    return fmax(vv - v * v / n - g->contrast * covariance, 0) / n;
}

/* Moves each parameter to the bottom of a parabola through three trials. */
static void refine_geometry(solver *s) {
    static const double step = 0.1; /* pixels */
    grab *g = s->g;
    double *parameters[] = {&g->x.start, &g->x.end, &g->y.start, &g->y.end, &g->x.blur, &g->y.blur};
    double middle = misfit(s);
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        double *p = parameters[i], old = *p;
        *p = old - step;
        double below = misfit(s);
        *p = old + step;
        double above = misfit(s), curve = fmax(below + above - 2 * middle, 1e-9);
        *p = old + step * fmin(fmax((below - above) / (2 * curve), -3), 3);
        middle = misfit(s);
    }
}

static void set_window(optics *o, grab_axis axis, unsigned pixels) {
    double margin = (axis.end - axis.start) / 100;
    o->first = (int)fmax(axis.start - margin, 0);
    o->last = (int)fmin(axis.end + margin, pixels - 1);
}

static bool solve(recovery *r, grab *g) {
    solver *s = allocate(1, sizeof *s);
    s->g = g;
    set_window(&s->x, g->x, g->width);
    set_window(&s->y, g->y, g->height);
    focus(s);
    for (int round = 0; round < ROUNDS; round++) {
        solve_dots(s);
        refine_geometry(s);
    }
    solve_dots(s);
    g->misfit = sqrt(misfit(s)) / g->contrast;
    bool fits = g->misfit <= MAX_MISFIT;
    double weight = 1 / (g->misfit * g->misfit + 1e-4);
    for (int y = 0; fits && y < SCREEN_HEIGHT; y++)
        for (int x = 0; x < SCREEN_WIDTH; x++)
            r->sum[y][x] += (float)weight * best_value(s, y, x);
    r->weight += fits ? weight : 0;
    free(s);
    return fits;
}

bool recovery_add(recovery *r, const rgb_image *image, const char *name, grab *g, problem *why) {
    size_t count = (size_t)image->width * image->height;
    *g = (grab){.width = image->width,
                .height = image->height,
                .columns = r->columns ? r->columns : OSD_COLUMNS};
    g->luma = allocate(count, sizeof *g->luma);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *p = image->pixels[i];
        g->luma[i] = (float)rgb_luma(p);
    }
    bool found = grab_locate(g), fits = found && solve(r, g);
    free(g->luma);
    g->luma = NULL;
    if (!found)
        return fail_at(why, name, 0,
                       "the two columns of marks are not there. The grab must show the whole of "
                       "%s, at least %d x %d pixels large, and nothing else",
                       r->columns ? "the plan's first screen" : "'osdsim font screen'",
                       g->columns * FONT_COLUMNS, SCREEN_HEIGHT);
    return fits || fail_at(why, name, 0, "too noisy or distorted to read: %.0f dB of signal",
                           -20 * log10(g->misfit));
}

void recovery_font(const recovery *r, font *out, bool doubtful[FONT_GLYPHS]) {
    memset(out, 0, sizeof *out);
    memset(doubtful, 0, FONT_GLYPHS * sizeof *doubtful);
    for (unsigned code = 0; code < SCREEN_CODES; code++) {
        unsigned top = code / SCREEN_GLYPHS_PER_ROW * FONT_ROWS;
        unsigned left = (1 + code % SCREEN_GLYPHS_PER_ROW) * FONT_COLUMNS;
        for (unsigned row = 0; row < FONT_ROWS; row++)
            for (unsigned column = 0; column < FONT_COLUMNS; column++) {
                double value = r->sum[top + row][left + column] / r->weight;
                if (value > 0.5)
                    font_set_dot(out, code, row, column);
                doubtful[code] |= fabs(value - 0.5) < CLOSE_CALL;
            }
    }
}
