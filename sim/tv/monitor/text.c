/* Finds a character generator's dots: runs of equal samples at one exact level. Video around them,
 * noisy or not, is band-limited, and so seldom both stands still and jumps. */
#include "tv/monitor/analysis.h"

#include <math.h>
#include <stdlib.h>

enum {
    TOLERANCE_MV = 100,
    STEP_MV = 100,    /* a jump in one clock that marks a drawn edge */
    LEAST_CLOCKS = 3, /* with such a jump; one more without */
    SURE_CLOCKS = 8,  /* a shorter run needs a dot beside it, above or below */
    BESIDE_CLOCKS = 12
};

typedef struct {
    int line, mv, jumps;
    double left, right;
} run;

typedef struct {
    run *items;
    size_t count, capacity;
} run_list;

static void collect_runs(const sampled_video *signal, const field *f, double near_mv,
                         run_list *runs) {
    for (int line = 0; line < f->lines; line++) {
        long end = lround(f->grid[line] + f->period);
        for (long from = lround(f->grid[line]), to; from < end; from = to) {
            int mv = sample_at(signal, from);
            for (to = from + 1; to < end && sample_at(signal, to) == mv;)
                to++;
            if (to - from < LEAST_CLOCKS || fabs(mv - near_mv) > TOLERANCE_MV)
                continue;
            int jumps = (abs(sample_at(signal, from - 1) - mv) >= STEP_MV) +
                        (abs(sample_at(signal, to) - mv) >= STEP_MV);
            if (!jumps && to - from == LEAST_CLOCKS)
                continue;
            runs->items = grow(runs->items, &runs->capacity, runs->count + 1, sizeof(run));
            runs->items[runs->count++] =
                (run){line, mv, jumps, (double)from - f->grid[line], (double)to - f->grid[line]};
        }
    }
}

/* Keeps the runs at the level that has the most drawn edges. */
static void keep_text_level(run_list *runs, double near_mv) {
    int votes[2 * TOLERANCE_MV + 2] = {0}, lowest = (int)floor(near_mv) - TOLERANCE_MV, best = 0;
    for (size_t i = 0; i < runs->count; i++) {
        int level = runs->items[i].mv - lowest;
        votes[level] += runs->items[i].jumps;
        best = votes[level] > votes[best] ? level : best;
    }
    size_t kept = 0;
    for (size_t i = 0; i < runs->count && votes[best]; i++)
        if (runs->items[i].mv == lowest + best)
            runs->items[kept++] = runs->items[i];
    runs->count = kept;
}

static bool is_dot(const run_list *runs, size_t at) {
    const run *r = &runs->items[at];
    if (r->right - r->left > SURE_CLOCKS - 0.5)
        return true;
    while (at && runs->items[at - 1].line >= r->line - 1)
        at--;
    for (; at < runs->count && runs->items[at].line <= r->line + 1; at++) {
        const run *other = &runs->items[at];
        if (other != r && other->left < r->right + BESIDE_CLOCKS &&
            r->left < other->right + BESIDE_CLOCKS)
            return true;
    }
    return false;
}

bool find_text(const sampled_video *signal, const field *f, double near_mv, text_outline *text) {
    run_list runs = {0};
    collect_runs(signal, f, near_mv, &runs);
    keep_text_level(&runs, near_mv);
    *text = (text_outline){.top = -1};
    for (size_t i = 0; i < runs.count; i++) {
        const run *r = &runs.items[i];
        if (!is_dot(&runs, i))
            continue;
        if (!text->on_line[r->line])
            text->left[r->line] = r->left;
        text->right[r->line] = r->right;
        text->on_line[r->line] = true;
        text->top = text->top < 0 ? r->line : text->top;
        text->bottom = r->line;
    }
    free(runs.items);
    return text->top >= 0;
}
