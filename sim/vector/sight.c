#include "vector/sight.h"

#include <stdlib.h>
#include <string.h>

enum {
    TOLERANCE_MV = 20,
    CELL = OSD_GLYPH_COLUMNS
};

static void mark_white(uint8_t *flat, const int16_t *millivolts, size_t count, int level) {
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && millivolts[end] == millivolts[start])
            end++;
        if (abs(millivolts[start] - level) <= TOLERANCE_MV)
            memset(flat + start, end - start < UINT8_MAX ? (int)(end - start) : UINT8_MAX,
                   end - start);
    }
}

bool white_map_read(white_map *map, monitor *tv, const watch *input, int level, problem *why) {
    line_samples line;
    memset(map, 0, sizeof *map);
    for (; map->lines < SIGHT_LINES && monitor_line(tv, map->lines, &line, why); map->lines++) {
        const size_t count = line.count < SIGHT_CLOCKS ? line.count : SIGHT_CLOCKS;
        mark_white(map->flat[map->lines], line.millivolts, count, level);
        watch_find_video(input, line.age, count, map->could_be_video[map->lines]);
    }
    return map->lines > 0;
}

/* A dot is flat for its whole width. Video that only passes through the same level is not. */
static bool is_white(const uint8_t *line, int clock, double width) {
    return clock >= 0 && clock < SIGHT_CLOCKS && line[clock] >= (int)width;
}

static bool could_be(const white_map *map, int line, int clock, double width, bool lit) {
    return is_white(map->flat[line], clock, width) ? lit || map->could_be_video[line][clock] : !lit;
}

static int middle_of(int x, double width) {
    return (int)((x + 0.5) * width);
}

static bool dot_matches(const white_map *map, const dot_pattern *text, found_text at, int x,
                        int y) {
    const int clock = at.clock + middle_of(x, at.width);
    for (int line = at.line + y * at.height, i = 0; i < at.height; i++)
        if (clock >= SIGHT_CLOCKS || !could_be(map, line + i, clock, at.width, text->lit[y][x]))
            return false;
    return true;
}

static bool stands_out(const white_map *map, const dot_pattern *text, found_text at, int cell) {
    bool blank = true;
    for (int y = 0; y < OSD_GLYPH_ROWS; y++)
        for (int x = cell * CELL; x < (cell + 1) * CELL; x++) {
            const int clock = at.clock + middle_of(x, at.width);
            if (text->lit[y][x] && clock < SIGHT_CLOCKS &&
                !map->could_be_video[at.line + y * at.height][clock])
                return true;
            blank &= !text->lit[y][x];
        }
    return blank;
}

static bool matches(const white_map *map, const dot_pattern *text, found_text at, int some,
                    bool for_sure) {
    if (!dot_matches(map, text, at, some % SIGHT_DOTS, some / SIGHT_DOTS)) /* most end here */
        return false;
    for (int cell = 0; for_sure && cell < text->columns / CELL; cell++)
        if (!stands_out(map, text, at, cell))
            return false;
    for (int y = 0; y < OSD_GLYPH_ROWS; y++)
        for (int x = 0; x < text->columns; x++)
            if (!dot_matches(map, text, at, x, y))
                return false;
    return true;
}

/* The pattern fits over about one dot's width; the middle of that range is the text's edge. */
found_text sight_exact(const white_map *map, const dot_pattern *text, int height, double width,
                       bool for_sure) {
    const bool *dots = (const bool *)text->lit;
    const int some = (int)((const bool *)memchr(dots, true, sizeof text->lit) - dots);
    for (int line = 0; line + OSD_GLYPH_ROWS * height <= map->lines; line++)
        for (int clock = 0; clock < SIGHT_CLOCKS; clock++) {
            found_text at = {true, line, clock, height, width};
            while (matches(map, text, at, some, for_sure))
                at.clock++;
            if (at.clock > clock)
                return (found_text){true, line, (clock + at.clock) / 2, height, width};
        }
    return (found_text){0};
}

/* The search for any form starts from each edge of white. It lays one edge of the text's busiest
 * row there, at each width, and where that row fits it tries the others. */
typedef struct {
    const white_map *map;
    const dot_pattern *text;
    const text_forms *forms;
    int row, edge; /* the edge lies before this dot */
    double width;
    bool reversed[OSD_COLUMNS];
} search;

/* An edge between two cells may vanish where one is reversed, so it is the last choice. */
static void choose_edge(search *s, bool rightmost) {
    int most = 0;
    for (int y = 0; y < OSD_GLYPH_ROWS; y++) {
        const bool *lit = s->text->lit[y];
        int score = 0, edge = -1;
        for (int x = 0; x < s->text->columns; x++) {
            if (lit[x] == (x && lit[x - 1]))
                continue;
            score += x % CELL ? OSD_COLUMNS : 1;
            edge = edge < 0 || edge % CELL == 0 || (rightmost && x % CELL) ? x : edge;
        }
        if (score > most) {
            most = score;
            s->row = y;
            s->edge = edge;
        }
    }
}

/* Counts the cell's stray white dots; or gives more than any line may have, if one is missing. */
static int strays_in(const search *s, int line, int clock, int y, int cell, bool reversed) {
    int strays = 0;
    for (int x = cell * CELL; x < (cell + 1) * CELL && strays <= s->forms->strays; x++) {
        bool due = s->text->lit[y][x] != reversed;
        if (!could_be(s->map, line, clock + middle_of(x, s->width), s->width, due))
            strays += due ? SIGHT_DOTS : 1;
    }
    return strays;
}

/* With `learns`, it notes which cells are reversed. */
static bool row_fits(search *s, int line, int clock, int y, bool learns) {
    const int cells = s->text->columns / CELL, allowed = s->forms->strays;
    int strays = 0;
    for (int i = 0; i < cells && strays <= allowed; i++) {
        const int cell = (s->edge / CELL + i) % cells;
        int count = strays_in(s, line, clock, y, cell, !learns && s->reversed[cell]);
        if (learns && (s->reversed[cell] = count > allowed && s->forms->reversible))
            count = strays_in(s, line, clock, y, cell, true);
        strays += count;
    }
    return strays <= allowed;
}

static bool line_fits(search *s, int line, int clock, int y) {
    for (int off = 0; off <= s->forms->slack; off++)
        if (row_fits(s, line, clock + off, y, false) || row_fits(s, line, clock - off, y, false))
            return true;
    return false;
}

static bool rest_fits(search *s, found_text at) {
    const int lines = OSD_GLYPH_ROWS * at.height;
    if (at.line < 0 || at.line + lines > s->map->lines)
        return false;
    for (int i = 0; i < lines; i++) { /* from the busiest row on, where a wrong guess ends soon */
        const int down = (s->row * at.height + i) % lines;
        if (!line_fits(s, at.line + down, at.clock, down / at.height))
            return false;
    }
    return true;
}

static found_text from_edge(search *s, int line, int edge_clock) {
    const text_forms *forms = s->forms;
    const double step = 1 + 0.25 / s->text->columns; /* no dot is then off by over an eighth */
    const uint8_t *flat = s->map->flat[line];
    const int longest =
        flat[edge_clock] > flat[edge_clock - 1] ? flat[edge_clock] : flat[edge_clock - 1];
    for (s->width = forms->least_width;
         s->width < forms->most_width * step && s->width < longest + 1; s->width *= step) {
        const int clock = edge_clock - (int)(s->edge * s->width + 0.5);
        if (!row_fits(s, line, clock, s->row, true))
            continue;
        for (int height = forms->least_height; height <= forms->most_height; height++) {
            found_text at = {true, line - s->row * height, clock, height, s->width};
            if (rest_fits(s, at))
                return at;
        }
    }
    return (found_text){0};
}

static found_text from_any_edge(search *s) {
    const double width = s->forms->least_width;
    found_text found = {0};
    for (int line = 0; line < s->map->lines; line++)
        for (int clock = 1; clock < SIGHT_CLOCKS && !found.valid; clock++)
            if (is_white(s->map->flat[line], clock, width) !=
                is_white(s->map->flat[line], clock - 1, width))
                found = from_edge(s, line, clock);
    return found;
}

/* White video may hide the edge at one end of the text. */
found_text sight_any(const white_map *map, const dot_pattern *text, const text_forms *forms) {
    search s = {.map = map, .text = text, .forms = forms};
    choose_edge(&s, false);
    const found_text found = from_any_edge(&s);
    choose_edge(&s, true);
    return found.valid ? found : from_any_edge(&s);
}
