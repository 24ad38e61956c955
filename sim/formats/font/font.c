/* Chooses a font format: by content to read, by extension to write. */
#include "formats/font/formats.h"

#include "base/outfile.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    PNG_FIRST_BYTE = 0x89
};

static const struct {
    const char *extension;
    bool (*starts)(const char *line);
    bool (*read)(font_text *in);
    void (*write)(const font *f, unsigned glyphs, FILE *stream);
} formats[] = {
    {".mcm", mcm_starts, mcm_read, mcm_write}, {".txt", art_starts, art_read, art_write},
    {".hex", hex_starts, hex_read, hex_write}, {".mem", NULL, NULL, hex_write},
    {".png", NULL, NULL, sheet_write},
};

bool font_is_blank(const font *f, unsigned code) {
    static const uint16_t blank[FONT_ROWS];
    return memcmp(f->rows[code], blank, sizeof blank) == 0;
}

bool font_next_line(font_text *in) {
    for (;;) {
        in->text = NULL;
        line_status status = lines_next(&in->lines, in->why);
        if (status != LINE_READ)
            return status == LINE_END;
        if (in->lines.number > FONT_MAX_LINES)
            return FONT_FAIL(in, "more lines than a font's limit of %d", FONT_MAX_LINES);
        char *text = in->lines.text + strspn(in->lines.text, " \t");
        size_t length = strlen(text);
        /* 1A is the end-of-file mark of DOS editors. */
        while (length && (isspace((unsigned char)text[length - 1]) || text[length - 1] == 0x1A))
            text[--length] = '\0';
        in->text = text;
        if (length && strncmp(text, "//", 2) != 0)
            return true;
    }
}

static bool read_text(font_text *in) {
    if (!font_next_line(in))
        return false;
    if (!in->text)
        return fail_at(in->why, in->lines.name, 1, "the font file is empty");
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i].starts && formats[i].starts(in->text))
            return formats[i].read(in);
    return FONT_FAIL(in,
                     "'%.40s' does not start a font: expected MAX7456 (.mcm), a code such as 41: "
                     "(text art), a hex word, or a PNG file",
                     in->text);
}

bool font_read(font *out, font_facts *facts, FILE *stream, const char *name, problem *why) {
    memset(out, 0, sizeof *out);
    *facts = (font_facts){.glyphs = FONT_GLYPHS};
    if (ungetc(getc(stream), stream) == PNG_FIRST_BYTE)
        return sheet_read(out, facts, stream, name, why);
    font_text in = {.out = out, .facts = facts, .why = why};
    lines_start(&in.lines, stream, name);
    return read_text(&in);
}

void font_warn(const font *f, const font_facts *facts, unsigned glyphs, const char *name) {
    unsigned code = 0;
    while (code < glyphs && font_is_blank(f, code))
        code++;
    if (code == glyphs)
        fprintf(stderr, "%s: warning: the font came out blank: no glyph has a dot\n", name);
    else if (*facts->note)
        fprintf(stderr, "%s: note: %s\n", name, facts->note);
    if (facts->junk_line)
        fprintf(stderr,
                "%s:%lu: warning: from here on is no whole bank of 256 glyphs, so it is left out. "
                "If stray lines stand earlier, the glyphs after them are shifted\n",
                name, facts->junk_line);
}

bool font_load(font *out, const char *path, problem *why) {
    font_facts facts;
    FILE *stream = open_input(path, why);
    bool ok = stream && font_read(out, &facts, stream, path, why);
    close_input(stream);
    if (ok)
        font_warn(out, &facts, FONT_GLYPHS, path);
    return ok;
}

bool font_save(const font *f, unsigned glyphs, const char *path, problem *why) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(formats); i++) {
        if (strcasecmp(extension, formats[i].extension) != 0)
            continue;
        outfile file;
        if (!outfile_open(&file, path, extension, why))
            return false;
        formats[i].write(f, glyphs, file.stream);
        return outfile_commit(&file, why);
    }
    return fail_at(why, path, 0, "the name must end in .mcm, .txt, .hex, .mem or .png");
}
