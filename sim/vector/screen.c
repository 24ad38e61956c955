/* `expect shows` and `expect hides`: looks for the dots of some text in the last complete field of
 * CVOUT. It looks everywhere, so a core with other latencies or another trim passes too. */
#include "vector/script.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_LINES = 313,
    MAX_CLOCKS = 1800,
    TOLERANCE_MV = 20,
    MOST_DOTS = OSD_COLUMNS * OSD_GLYPH_COLUMNS
};

typedef struct {
    int columns; /* dots across */
    int height;
    double width;
    bool lit[OSD_GLYPH_ROWS][MOST_DOTS];
    bool white[MAX_LINES][MAX_CLOCKS];
    int lines;
} search;

/* A dot is flat for its whole width. Video that only passes through the same level is not. */
static void mark_white(bool *white, const int16_t *millivolts, size_t count, int level,
                       size_t shortest) {
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && millivolts[end] == millivolts[start])
            end++;
        if (end - start >= shortest && abs(millivolts[start] - level) <= TOLERANCE_MV)
            memset(white + start, true, end - start);
    }
}

static bool read_field(script *s, search *where, problem *why) {
    const int16_t *millivolts = NULL;
    size_t count = 0;
    for (; where->lines < MAX_LINES && monitor_line(s->tv, where->lines, &millivolts, &count, why);
         where->lines++)
        mark_white(where->white[where->lines], millivolts, count < MAX_CLOCKS ? count : MAX_CLOCKS,
                   osd_millivolts(&s->rig->desc, OSD_MV_CHARACTER), (size_t)where->width);
    return where->lines > 0;
}

static bool dot_matches(const search *where, int line, int clock, int x, int y) {
    int middle = clock + (int)((x + 0.5) * where->width);
    for (int i = 0; i < where->height; i++)
        if (middle >= MAX_CLOCKS ||
            where->white[line + y * where->height + i][middle] != where->lit[y][x])
            return false;
    return true;
}

static bool matches(const search *where, int line, int clock, int lit_x, int lit_y) {
    if (!dot_matches(where, line, clock, lit_x, lit_y)) /* most places end here */
        return false;
    for (int y = 0; y < OSD_GLYPH_ROWS; y++)
        for (int x = 0; x < where->columns; x++)
            if (!dot_matches(where, line, clock, x, y))
                return false;
    return true;
}

/* The pattern fits over about one dot's width; the middle of that range is the text's edge. */
static found_text find(const search *where, int lit_x, int lit_y) {
    for (int line = 0; line + OSD_GLYPH_ROWS * where->height <= where->lines; line++)
        for (int clock = 0; clock < MAX_CLOCKS; clock++) {
            int last = clock;
            while (matches(where, line, last, lit_x, lit_y))
                last++;
            if (last > clock)
                return (found_text){true, line, (clock + last) / 2, where->height, where->width};
        }
    return (found_text){0};
}

/* Returns the index of one lit dot, or -1. */
static int draw(const script *s, search *where, size_t count, bool reversed) {
    int some = -1;
    where->columns = (int)count * OSD_GLYPH_COLUMNS;
    for (int y = 0; y < OSD_GLYPH_ROWS; y++)
        for (int x = 0; x < where->columns; x++) {
            unsigned code = s->bytes[x / OSD_GLYPH_COLUMNS];
            bool blank = code >= osd_space_code(traits_of(s));
            unsigned dots = blank ? 0 : s->rig->desc.font[code][y];
            where->lit[y][x] =
                (dots >> (OSD_GLYPH_COLUMNS - 1 - x % OSD_GLYPH_COLUMNS) & 1) != reversed;
            some = where->lit[y][x] ? y * MOST_DOTS + x : some;
        }
    return some;
}

static bool expect_on_screen(script *s, bool wanted) {
    words *w = &s->words;
    size_t count = 0;
    long long across = 1, down = 1;
    double megahertz = 0;
    bool reversed = false;
    bool good = take_text(w, traits_of(s)->glyphs, s->bytes, OSD_COLUMNS, &count) &&
                (count || fail(s->why, "empty text would check nothing"));
    while (good && words_left(w)) {
        if (take_keyword(w, "size"))
            good = take_integer(w, "a width", 1, 3, &across) &&
                   take_integer(w, "a height", 1, 3, &down);
        else if (take_keyword(w, "dot-clock"))
            good = take_real(w, "MHz", 5, 10, &megahertz);
        else if (take_keyword(w, "reversed"))
            reversed = true;
        else
            good = take_end(w);
    }
    if (!s->rig) {
        s->header->measures = true;
        s->header->looks_for_text |= wanted;
    }
    if (!good || !can_judge(s))
        return good;

    search *where = allocate(1, sizeof *where);
    where->height = (int)down;
    where->width = (double)across * (megahertz > 0 ? OSD_CLOCK_HZ / 1e6 / megahertz
                                                   : 4096.0 / s->rig->desc.dot_step);
    int some = draw(s, where, count, reversed);
    problem why;
    if (some < 0 && s->rig->own_font) {
        skip(s);
    } else if (some < 0) {
        judge(s, false, "the text has no dots to look for");
    } else if (!read_field(s, where, &why)) {
        judge(s, false, "cannot read the screen: %s", why.text);
    } else {
        found_text found = find(where, some % MOST_DOTS, some / MOST_DOTS);
        if (wanted)
            s->found = found;
        judge(s, found.valid == wanted, "the text is %s the screen", wanted ? "not on" : "on");
    }
    free(where);
    return true;
}

bool expect_shows(script *s) {
    return expect_on_screen(s, true);
}

bool expect_hides(script *s) {
    return expect_on_screen(s, false);
}
