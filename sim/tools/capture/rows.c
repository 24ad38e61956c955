#include "tools/capture/rows.h"

#include "base/statements.h"

#include <stdlib.h>
#include <string.h>

enum {
    NO_CODE = -1
};

/* A row without its blanks, since nobody remembers how many there were. */
typedef struct {
    int count, item[OSD_COLUMNS];
    uint32_t word_starts; /* a bit for each item */
} squeezed;

typedef struct {
    unsigned long line;
    const uint8_t *codes;
    squeezed text;
} typed_row;

typedef struct {
    const char *path;
    const screens *s;
    code_map *map;
    FILE *report;
    typed_row *rows;
    size_t count, capacity;
    unsigned long line_of[FONT_GLYPHS]; /* where each code was typed; 0 if the map came with it */
    unsigned conflicts;
} solver;

static void append(squeezed *row, int item, bool after_blank) {
    row->word_starts |= (uint32_t)after_blank << row->count;
    row->item[row->count++] = item;
}

static bool take_characters(words *w, squeezed *row) {
    const char *text = NULL;
    if (!take_word(w, "the row's text in double quotes", &text))
        return false;
    for (bool after_blank = true; *text;) {
        int glyph = 0;
        if (!map_take_character(&text, &glyph, w->why))
            return false;
        if (glyph != ' ' && row->count == OSD_COLUMNS)
            return fail(w->why, "a row has at most %d characters", OSD_COLUMNS);
        if (glyph != ' ')
            append(row, glyph, after_blank);
        after_blank = glyph == ' ';
    }
    if (words_left(w))
        return fail(w->why, "unexpected '%.40s': put the text in straight double quotes",
                    w->word[w->next]);
    return row->count || fail(w->why, "the text is blank");
}

static bool take_row(words *w, void *context, unsigned long line) {
    solver *v = context;
    long long screen = 0, row = 0;
    typed_row typed = {.line = line};
    if (!take_integer(w, "the number of a screen", 1, (long long)v->s->count, &screen) ||
        !take_integer(w, "a row", 0, OSD_ROWS - 1, &row) || !take_characters(w, &typed.text))
        return false;
    typed.codes = v->s->kept[screen - 1].codes[row];
    v->rows = grow(v->rows, &v->capacity, v->count + 1, sizeof *v->rows);
    v->rows[v->count++] = typed;
    return true;
}

/* The row's codes, without the known blanks and one more. */
static squeezed squeeze(const code_map *map, const uint8_t *codes, int also_blank) {
    squeezed row = {0};
    bool after_blank = true;
    for (int column = 0; column < OSD_COLUMNS; column++) {
        uint8_t code = codes[column];
        bool blank = code >= map_codes(map) || code == also_blank ||
                     (map->codes[code].source == MAP_TYPED && map->codes[code].glyph == ' ');
        if (!blank)
            append(&row, code, after_blank);
        after_blank = blank;
    }
    return row;
}

static void assign(solver *v, int code, int glyph, unsigned long line) {
    char now[MAP_SPELLING], before[MAP_SPELLING];
    if (v->map->codes[code].source != MAP_TYPED) {
        v->map->codes[code].source = MAP_TYPED;
        v->map->codes[code].glyph = (uint8_t)glyph;
        v->line_of[code] = line;
    } else if (v->map->codes[code].glyph != glyph) {
        v->conflicts++;
        fprintf(v->report, "%s:%lu: conflict: code %02X reads \"%s\" here, but stays \"%s\" as in ",
                v->path, line, (unsigned)code, map_spell(now, (unsigned)glyph),
                map_spell(before, v->map->codes[code].glyph));
        if (v->line_of[code])
            fprintf(v->report, "line %lu\n", v->line_of[code]);
        else
            fputs("the map\n", v->report);
    }
}

/* A host may have a blank glyph of its own. That is the one code without which the row has the
 * typed words' lengths. A lone code at one end could as well be a cursor that the user left out. */
static void find_blank(solver *v, const typed_row *typed) {
    squeezed all = squeeze(v->map, typed->codes, NO_CODE);
    int blank = NO_CODE;
    for (int i = 0; i < all.count; i++) {
        squeezed rest = squeeze(v->map, typed->codes, all.item[i]);
        bool parts_words =
            rest.word_starts != 1 && i > 0 && i < all.count - 1 && !(all.word_starts >> i & 3);
        if (rest.count != typed->text.count || rest.word_starts != typed->text.word_starts ||
            (all.count - rest.count == 1 && !parts_words))
            continue;
        if (blank != NO_CODE && blank != all.item[i])
            return;
        blank = all.item[i];
    }
    if (blank != NO_CODE && v->map->codes[blank].source != MAP_TYPED)
        assign(v, blank, ' ', typed->line);
}

static bool match(solver *v, const typed_row *typed, problem *why) {
    squeezed codes = squeeze(v->map, typed->codes, NO_CODE);
    if (codes.count != typed->text.count)
        return fail_at(why, v->path, typed->line,
                       "without blanks, the text has %d characters and that row %d codes; "
                       "write \\? for a symbol, and see --screens",
                       typed->text.count, codes.count);
    for (int i = 0; i < codes.count; i++)
        if (typed->text.item[i] != MAP_ANY)
            assign(v, codes.item[i], typed->text.item[i], typed->line);
    return true;
}

/* A font may hold a character twice, but a slip of the memory is likelier. */
static void tell_twins(const solver *v) {
    int first[FONT_GLYPHS];
    char text[MAP_SPELLING];
    memset(first, NO_CODE, sizeof first);
    for (int code = 0; code < (int)map_codes(v->map); code++) {
        unsigned glyph = v->map->codes[code].glyph;
        if (v->map->codes[code].source != MAP_TYPED)
            continue;
        if (first[glyph] != NO_CODE)
            fprintf(v->report, "%s: warning: codes %02X and %02X both read \"%s\"\n", v->path,
                    (unsigned)first[glyph], (unsigned)code, map_spell(text, glyph));
        first[glyph] = code;
    }
}

bool rows_solve(const char *path, const screens *s, code_map *map, FILE *report,
                unsigned *conflicts, problem *why) {
    if (!s->count)
        return fail_at(why, path, 0, "the capture draws no screen for these rows");
    solver v = {.path = path, .s = s, .map = map, .report = report};
    FILE *stream = open_input(path, why);
    bool ok = stream && read_statements(stream, path, take_row, &v, why) &&
              (v.count || fail_at(why, path, 1, "no rows: type lines such as 1 0 \"TIMER\""));
    close_input(stream);
    for (size_t i = 0; ok && i < v.count; i++)
        find_blank(&v, &v.rows[i]);
    for (size_t i = 0; ok && i < v.count; i++)
        ok = match(&v, &v.rows[i], why);
    if (ok) {
        tell_twins(&v);
        map_infer(map);
    }
    *conflicts = v.conflicts;
    free(v.rows);
    return ok;
}
