#include "tools/capture/screens.h"

#include <inttypes.h>
#include <string.h>

#define SEEN_PS (20 * PS_PER_MS) /* a field: what is gone sooner was only half drawn */
enum {
    CODES_A_LINE = 8
};

static void read_vram(const screens *s, code_grid *grid) {
    for (int row = 0; row < OSD_ROWS; row++)
        for (int column = 0; column < OSD_COLUMNS; column++)
            grid->codes[row][column] = (uint8_t)(s->chip.vram[row][column] % s->glyphs);
}

void screens_start(screens *s, osd_type chip) {
    osd_init(&s->chip, &(osd_desc){.type = chip});
    s->glyphs = osd_chips[chip].glyphs;
    read_vram(s, &s->now);
}

static bool has_dots(const screens *s, unsigned code) {
    return code < s->glyphs - 2;
}

static bool row_has_dots(const screens *s, const uint8_t codes[OSD_COLUMNS]) {
    for (int column = 0; column < OSD_COLUMNS; column++)
        if (has_dots(s, codes[column]))
            return true;
    return false;
}

static void keep(screens *s) {
    bool shows = false;
    for (int row = 0; row < OSD_ROWS; row++)
        shows |= row_has_dots(s, s->now.codes[row]);
    for (size_t i = 0; shows && i < s->count; i++)
        shows = memcmp(s->kept[i].codes, s->now.codes, sizeof s->now.codes) != 0;
    if (shows && s->count < MAX_SCREENS)
        s->kept[s->count++] = s->now;
    else if (shows)
        s->too_many = true;
}

static bool loses_characters(const screens *s, const code_grid *next) {
    for (int row = 0; row < OSD_ROWS; row++)
        for (int column = 0; column < OSD_COLUMNS; column++) {
            unsigned code = s->now.codes[row][column];
            if (has_dots(s, code) && code != next->codes[row][column])
                return true;
        }
    return false;
}

/* A screen is complete when it is about to lose something. */
void screens_frame(screens *s, const bus_frame *frame, frame_effects effects) {
    if (frame->i2c)
        return;
    uint8_t bytes[FRAME_MAX_BYTES];
    for (size_t i = 0; i < frame->count; i++)
        bytes[i] = frame->bytes[i].value;
    for (size_t i = frame->count - effects.characters; i < frame->count; i++)
        s->uses[frame->bytes[i].value % s->glyphs]++;
    osd_send(&s->chip, bytes, frame->count);
    code_grid next = {.time = frame->end};
    read_vram(s, &next);
    if (memcmp(next.codes, s->now.codes, sizeof next.codes) == 0)
        return;
    if ((effects.erases || frame->start - s->now.time >= SEEN_PS) && loses_characters(s, &next))
        keep(s);
    s->now = next;
}

void screens_end(screens *s) {
    keep(s);
}

static void print_row(const screens *s, const uint8_t codes[OSD_COLUMNS], const code_map *map,
                      FILE *out) {
    int end = 0;
    for (int column = 0; column < OSD_COLUMNS; column++) {
        if (has_dots(s, codes[column])) {
            fprintf(out, " %02X", codes[column]);
            end = column + 1;
        } else {
            fputs(codes[column] & 1 ? " .." : " __", out);
        }
    }
    if (map) {
        fputs("  \"", out);
        for (int column = 0; column < end; column++)
            map_print_code(out, map, codes[column]);
        putc('"', out);
    }
    putc('\n', out);
}

void screens_print(const screens *s, const code_map *map, FILE *out) {
    char time[32];
    for (size_t i = 0; i < s->count; i++) {
        fprintf(out, "screen %zu, at %s\n", i + 1, format_time(time, s->kept[i].time));
        for (int row = 0; row < OSD_ROWS; row++)
            if (row_has_dots(s, s->kept[i].codes[row])) {
                fprintf(out, "  row %2d:", row);
                print_row(s, s->kept[i].codes[row], map, out);
            }
    }
    if (s->too_many)
        fprintf(out, "more screens follow, past the limit of %d\n", MAX_SCREENS);
    unsigned used = 0;
    fputs("codes in use, and how often:", out);
    for (unsigned code = 0; code < s->glyphs; code++)
        if (s->uses[code])
            fprintf(out, "%s  %02X x%" PRIu64, used++ % CODES_A_LINE ? "" : "\n", code,
                    s->uses[code]);
    fputs(used ? "\n" : " none\n", out);
}

void screens_tell_known(const screens *s, const code_map *map, FILE *out) {
    static const char *const headings[] = {
        [MAP_UNKNOWN] = "unknown", [MAP_INFERRED] = "inferred", [MAP_TYPED] = "typed"};
    for (int source = MAP_TYPED; source >= MAP_UNKNOWN; source--) {
        unsigned count = 0;
        fprintf(out, "codes in use that are %s:", headings[source]);
        for (unsigned code = 0; code < map_codes(map); code++) {
            if (!s->uses[code] || (int)map->codes[code].source != source)
                continue;
            char text[MAP_SPELLING];
            count++;
            fprintf(out, " %02X", code);
            if (source != MAP_UNKNOWN)
                fprintf(out, " \"%s\"", map_spell(text, map->codes[code].glyph));
        }
        fputs(count ? "\n" : " none\n", out);
    }
}
