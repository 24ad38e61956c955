/* Finds the font screen in a grab by its two columns of marks. */
#include "tools/font/recover.h"

#include <math.h>

enum {
    MIN_CONTRAST = 24,
    MIN_MARK_PIXELS = 8 /* wide, so that a bright line at the picture's edge is not taken for one */
};

static double percentile(const grab *g, double share) {
    size_t histogram[UINT8_MAX + 1] = {0}, total = (size_t)g->width * g->height, seen = 0;
    for (size_t i = 0; i < total; i++)
        histogram[(uint8_t)g->luma[i]]++;
    unsigned level = 0;
    while (level < UINT8_MAX && (double)(seen += histogram[level]) < share * (double)total)
        level++;
    return level;
}

/* The first and last places where the profile stays at or above `level` for a mark's width. */
static bool find_extent(const double *profile, unsigned size, double level, grab_axis *axis) {
    unsigned run = 0;
    axis->end = 0;
    for (unsigned i = 0; i < size; i++) {
        run = profile[i] >= level ? run + 1 : 0;
        if (run == MIN_MARK_PIXELS && axis->end == 0)
            axis->start = i + 1 - run;
        if (run >= MIN_MARK_PIXELS)
            axis->end = i + 1;
    }
    return axis->end > 0;
}

/* Adds the mean of some rows, or of some columns, to a profile. */
static void add_band(const grab *g, bool rows, double from, double to, double weight,
                     double *profile) {
    unsigned first = (unsigned)from, last = (unsigned)to, size = rows ? g->width : g->height;
    for (unsigned line = first; line <= last; line++)
        for (unsigned i = 0; i < size; i++)
            profile[i] += g->luma[rows ? line * g->width + i : i * g->width + line] * weight /
                          (last - first + 1);
}

static double mean_of(const double *profile, unsigned size, double from, double to) {
    unsigned first = (unsigned)fmax(from, 0), last = (unsigned)fmin(fmax(to, 0), size - 1);
    double sum = 0;
    for (unsigned i = first; i <= last; i++)
        sum += profile[i];
    return sum / (last - first + 1);
}

/* The area under an edge gives its place, and its spread the blur, whatever its exact shape. */
static double measure_edge(const grab *g, const double *profile, unsigned size, double near,
                           double reach, bool rising, double *blur) {
    unsigned first = (unsigned)fmax(near - reach, 0), last = (unsigned)fmin(near + reach, size - 1);
    double area = 0, spread = 0;
    for (unsigned i = first; i <= last; i++) {
        double lit = (profile[i] - g->dark) / g->contrast;
        area += lit;
        spread += lit * (1 - lit);
    }
    *blur += fmax(spread * sqrt(M_PI), 0.3) / 2;
    return rising ? last + 1 - area : first + area;
}

static void measure_axis(const grab *g, const double *profile, unsigned size, double reach,
                         grab_axis *axis) {
    axis->blur = 0;
    axis->start = measure_edge(g, profile, size, axis->start, reach, true, &axis->blur);
    axis->end = measure_edge(g, profile, size, axis->end, reach, false, &axis->blur);
}

static bool find_columns(grab *g, double *profile, double threshold) {
    double most = 0;
    for (unsigned x = 0; x < g->width; x++) {
        for (unsigned y = 0; y < g->height; y++)
            profile[x] += g->luma[y * g->width + x] > threshold;
        most = fmax(most, profile[x]);
    }
    /* The marks fill half of their columns, and no glyph more than all of one. */
    return find_extent(profile, g->width, most / 4, &g->x) &&
           g->x.end - g->x.start >= g->columns * FONT_COLUMNS * 0.95;
}

/* Down the middle of the marks: they must be bright and the cells between them dark. */
static bool find_rows(grab *g, double *profile, double threshold) {
    double cell = (g->x.end - g->x.start) / g->columns;
    add_band(g, false, g->x.start + cell / 3, g->x.start + cell * 2 / 3, 0.5, profile);
    add_band(g, false, g->x.end - cell * 2 / 3, g->x.end - cell / 3, 0.5, profile);
    if (!find_extent(profile, g->height, threshold, &g->y) ||
        g->y.end - g->y.start < SCREEN_HEIGHT * 0.95)
        return false;
    double height = (g->y.end - g->y.start) / OSD_ROWS, levels[2] = {0};
    for (unsigned row = 0; row < OSD_ROWS; row++) {
        double top = g->y.start + row * height;
        double level = mean_of(profile, g->height, top + height / 4, top + height * 3 / 4);
        if ((level > threshold) != screen_has_mark(row))
            return false;
        levels[screen_has_mark(row)] += level * 2 / OSD_ROWS;
    }
    g->dark = levels[0];
    g->contrast = levels[1] - levels[0];
    measure_axis(g, profile, g->height, height / 4, &g->y);
    return g->contrast >= MIN_CONTRAST && g->y.start > -1 && g->y.end < g->height + 1;
}

bool grab_locate(grab *g) {
    double threshold = (percentile(g, 0.4) + percentile(g, 0.995)) / 2;
    double profiles[3][IMAGE_MAX_SIDE] = {0};
    if (!find_columns(g, profiles[0], threshold) || !find_rows(g, profiles[1], threshold))
        return false;
    double height = (g->y.end - g->y.start) / OSD_ROWS;
    for (unsigned row = 0; row < OSD_ROWS; row++) {
        double top = g->y.start + row * height;
        if (screen_has_mark(row))
            add_band(g, true, top + height / 4, top + height * 3 / 4, 2.0 / OSD_ROWS, profiles[2]);
    }
    measure_axis(g, profiles[2], g->width, (g->x.end - g->x.start) / g->columns / 3, &g->x);
    return g->x.end - g->x.start >= g->columns * FONT_COLUMNS * 0.95;
}
