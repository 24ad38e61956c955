#include "formats/y4m.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    int across, down, planes; /* pixels for each sample of colour */
} LAYOUTS[] = {{"420jpeg", 2, 2, 3},  {"420", 2, 2, 3},      {"420mpeg2", 2, 2, 3},
               {"420paldv", 2, 2, 3}, {"422", 2, 1, 3},      {"411", 4, 1, 3},
               {"444", 1, 1, 3},      {"444alpha", 1, 1, 4}, {"mono", 1, 1, 1}};

static bool read_header(FILE *stream, const char *magic, char line[Y4M_MAX_HEADER]) {
    size_t length = strlen(magic);
    return fgets(line, Y4M_MAX_HEADER, stream) && strchr(line, '\n') &&
           strncmp(line, magic, length) == 0 && (line[length] == ' ' || line[length] == '\n');
}

static int side(const char *text) {
    char *end = NULL;
    long pixels = strtol(text, &end, 10);
    return *end || pixels < 1 || pixels > Y4M_MAX_SIDE ? 0 : (int)pixels;
}

/* The format writes an unknown rate as 0:0. */
static double rate(const char *text) {
    char *end = NULL;
    double frames = (double)strtoul(text, &end, 10);
    double seconds = *end == ':' ? (double)strtoul(end + 1, &end, 10) : -1;
    return *end || seconds < 0           ? 0
           : frames == 0 && seconds == 0 ? 25
           : seconds > 0                 ? frames / seconds
                                         : 0;
}

static y4m_order order(const char *header) {
    const char *tag = strstr(header, " I");
    const int letter = tag ? tolower((unsigned char)tag[2]) : 'p';
    return letter == 't' ? Y4M_TOP_FIRST : letter == 'b' ? Y4M_BOTTOM_FIRST : Y4M_PROGRESSIVE;
}

static bool read_tags(y4m *file, char *tags, const char *name, problem *why) {
    const char *layout = LAYOUTS[0].name;
    char *rest = NULL;
    file->order = order(tags);
    file->mixed = strstr(tags, " Im") != NULL;
    for (const char *tag = strtok_r(tags, " \n", &rest); tag; tag = strtok_r(NULL, " \n", &rest)) {
        file->width = *tag == 'W' ? side(tag + 1) : file->width;
        file->height = *tag == 'H' ? side(tag + 1) : file->height;
        file->rate = *tag == 'F' ? rate(tag + 1) : file->rate;
        layout = *tag == 'C' ? tag + 1 : layout;
        file->full_range |= strcmp(tag, "XCOLORRANGE=FULL") == 0;
    }
    if (!file->width || !file->height)
        return fail_at(why, name, 0, "its header needs W and H, each from 1 to the limit of %d",
                       Y4M_MAX_SIDE);
    if (file->rate == 0)
        return fail_at(why, name, 0, "its header's frame rate is not a ratio such as F25:1");
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++) {
        if (strcmp(layout, LAYOUTS[i].name) != 0)
            continue;
        if (LAYOUTS[i].planes > 1) {
            file->chroma_width = (file->width - 1) / LAYOUTS[i].across + 1;
            file->chroma_height = (file->height - 1) / LAYOUTS[i].down + 1;
        }
        int chroma = (LAYOUTS[i].planes - 1) * file->chroma_width * file->chroma_height;
        file->frame_bytes = (size_t)file->width * (size_t)file->height + (size_t)chroma;
        return true;
    }
    return fail_at(
        why, name, 0,
        "the pixel format C%.20s is not supported: convert it with ffmpeg -pix_fmt yuv420p",
        layout);
}

static bool skip_frame(y4m *file) {
    char line[Y4M_MAX_HEADER];
    file->next++;
    return read_header(file->stream, "FRAME", line) &&
           fseek(file->stream, (long)file->frame_bytes - 1, SEEK_CUR) == 0 &&
           getc(file->stream) != EOF;
}

bool y4m_open(y4m *file, FILE *stream, const char *name, problem *why) {
    static const char magic[] = "YUV4MPEG2";
    char line[Y4M_MAX_HEADER];
    *file = (y4m){.stream = stream, .rate = 25};
    if (!read_header(stream, magic, line))
        return fail_at(why, name, 0,
                       "not a PNG, and no whole YUV4MPEG2 header: ffmpeg converts other formats");
    if (!read_tags(file, line + strlen(magic), name, why))
        return false;
    file->first_frame = ftell(stream);
    while (ungetc(getc(stream), stream) != EOF)
        if (!skip_frame(file))
            return fail_at(why, name, 0, "frame %" PRIu64 " %s", file->next,
                           feof(stream) ? "is cut short" : "does not begin with FRAME");
    file->frames = file->next;
    return file->frames || fail_at(why, name, 0, "it holds no frame");
}

bool y4m_read(y4m *file, uint64_t frame, uint8_t *planes) {
    char line[Y4M_MAX_HEADER];
    bool good = true;
    if (frame < file->next) {
        good = fseek(file->stream, file->first_frame, SEEK_SET) == 0;
        file->next = 0;
    }
    while (good && file->next < frame)
        good = skip_frame(file);
    file->next++;
    good = good && read_header(file->stream, "FRAME", line);
    if (good && file->mixed)
        file->order = order(line);
    return good && fread(planes, file->frame_bytes, 1, file->stream) == 1;
}
