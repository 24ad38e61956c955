/* Mask fonts tend to keep the alphabet and the digits in order, though not always whole: one may
 * leave out O, and use 0 for it. So each stretch that runs in order is filled in by itself. */
#include "tools/font/map.h"

enum {
    LONGEST_RUN = 26,
    /* In a shuffled font, two of a dozen letters often lie in order by chance. Three hardly do. */
    CONVINCING = 3
};

static const struct { int first, last; } runs[] = {{'A', 'Z'}, {'a', 'z'}, {'0', '9'}};

typedef struct {
    int glyph, offset; /* its code is their sum */
} member;

static int find_members(const code_map *map, int first, int last, member known[LONGEST_RUN]) {
    int count = 0;
    for (int glyph = first; glyph <= last; glyph++)
        for (int code = 0; code < (int)map_codes(map); code++)
            if (map->codes[code].source == MAP_TYPED && map->codes[code].glyph == glyph) {
                known[count++] = (member){glyph, code - glyph};
                break;
            }
    return count;
}

/* From a known member to the glyph `last`, or to a code that shows something else. */
static void fill(code_map *map, member from, int last) {
    int step = last < from.glyph ? -1 : 1;
    for (int glyph = from.glyph; glyph != last + step; glyph += step) {
        int code = glyph + from.offset;
        if (code < 0 || code >= (int)map_codes(map))
            return;
        if (map->codes[code].source == MAP_UNKNOWN) {
            map->codes[code].source = MAP_INFERRED;
            map->codes[code].glyph = (uint8_t)glyph;
        } else if (map->codes[code].glyph != glyph) {
            return;
        }
    }
}

/* With `outwards`, also past the outermost known members to the ends of the run. */
static void fill_run(code_map *map, int first, int last, bool outwards) {
    member known[LONGEST_RUN];
    int count = find_members(map, first, last, known);
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && known[end].offset == known[start].offset)
            end++;
        if (end - start < CONVINCING && !(count == 2 && end - start == 2))
            continue;
        fill(map, known[start], outwards && end == count ? last : known[end - 1].glyph);
        if (outwards && start == 0)
            fill(map, known[start], first);
    }
}

void map_infer(code_map *map) {
    for (unsigned code = 0; code < FONT_GLYPHS; code++)
        if (map->codes[code].source == MAP_INFERRED)
            map->codes[code].source = MAP_UNKNOWN;
    for (int outwards = 0; outwards <= 1; outwards++)
        for (size_t i = 0; i < COUNT_OF(runs); i++)
            fill_run(map, runs[i].first, runs[i].last, outwards);
}
