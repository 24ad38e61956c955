/* Tells a capture's format, and keeps the rules that all formats share. */
#include "formats/capture/readers.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

FILE *capture_open(const char *path, problem *why) {
    return open_rewindable(path, CAPTURE_MAX_BYTES >> 30, why);
}

static bool read_text(capture *c, FILE *stream) {
    line_reader lines;
    lines_start(&lines, stream, c->name);
    for (;;) {
        line_status status = lines_next(&lines, c->why);
        if (status != LINE_READ)
            return status == LINE_END && fail_at(c->why, c->name, 1, "the capture is empty");
        const char *text = lines.text + strspn(lines.text, " \t\"");
        /* sigrok-cli puts this line before either format when its input is not a .sr file. */
        if (strncmp(text, "META samplerate:", 16) == 0 && c->rate_hz == 0)
            parse_rate(text + 16, &c->rate_hz);
        else if (*text && strncmp(text, "META ", 5) != 0)
            return *text == '$' && !c->on_volts ? vcd_read(c, &lines) : csv_read(c, &lines);
    }
}

bool capture_read(capture *c, FILE *stream) {
    static const struct {
        const char *magic, *what;
    } foreign[] = {
        {"<SALEAE>", "a Saleae binary export: export it as CSV instead"},
        {"\x1F\x8B", "compressed with gzip: unpack it first"},
        {"\x89PNG", "a picture, not a capture"},
        {"\xD0\xCF\x11\xE0", "a spreadsheet: save it as CSV"},
    };
    char head[9] = {0};
    rewind(stream);
    (void)!fread(head, 1, sizeof head - 1, stream);
    rewind(stream);
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (strncmp(head, foreign[i].magic, strlen(foreign[i].magic)) == 0)
            return fail_at(c->why, c->name, 0, "this is %s", foreign[i].what);
    c->channels = 0;
    c->started = false;
    c->rate_hz = c->given_rate_hz;
    c->tick = PS_PER_NS;
    bool zip = !c->on_volts && head[0] == 'P' && head[1] == 'K' && head[2] < ' ';
    if (!(zip ? archive_read(c, stream) : read_text(c, stream)))
        return false;
    c->read_before = !c->on_volts; /* volts are read only once */
    if (!c->started)
        return fail_at(c->why, c->name, 0, "the capture is empty: it has no samples");
    return c->decoded || c->on_volts || c->channels >= 2 ||
           fail_at(c->why, c->name, 0,
                   "too few channels for a bus: it has %u, where the serial port needs 3 and I2C "
                   "needs 2. Save all channels in one file",
                   c->channels);
}

void capture_note(capture *c, const char *format, ...) {
    problem note;
    char text[sizeof note.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fail_at(&note, c->name, 0, "%s", text);
    size_t length = strlen(c->notes);
    if (!c->read_before && length + strlen(note.text) + 1 < sizeof c->notes)
        snprintf(c->notes + length, sizeof c->notes - length, "%s\n", note.text);
}

bool capture_add_channel(capture *c, unsigned long line, const char *name) {
    if (c->channels == CAPTURE_MAX_CHANNELS)
        return fail_at(c->why, c->name, line,
                       "more than the limit of %d channels: export only those of the bus",
                       CAPTURE_MAX_CHANNELS);
    channel_name *added = &c->names[c->channels++];
    added->leaf = 0;
    snprintf(added->path, sizeof added->path, "%.*s", CHANNEL_NAME_BYTES - 1, name);
    return true;
}

bool capture_need_rate(capture *c, unsigned long line) {
    return c->rate_hz > 0 ||
           fail_at(c->why, c->name, line, "the capture has no sample rate and no times: %s",
                   c->on_volts ? "save it with a column of times, headed as in 'Time (us)'"
                               : "give the rate, as in --samplerate 2MHz");
}

bool capture_time(capture *c, unsigned long line, long double seconds, picoseconds *time) {
    if (!(fabsl(seconds) <= CAPTURE_MAX_SECONDS))
        return fail_at(c->why, c->name, line, "a time of %Lg s is past the limit of %d s", seconds,
                       CAPTURE_MAX_SECONDS);
    *time = llrintl(seconds * PS_PER_S);
    return true;
}

bool capture_reach(capture *c, unsigned long line, picoseconds time) {
    if (c->started && time < c->end)
        return fail_at(c->why, c->name, line,
                       "time goes back, from %.12g s to %.12g s: the file is cut or out of order",
                       (double)c->end / PS_PER_S, (double)time / PS_PER_S);
    if (!c->started)
        c->start = time;
    c->started = true;
    c->end = time;
    return true;
}

bool capture_sample(capture *c, unsigned long line, picoseconds time, uint64_t levels) {
    bool news = !c->started || levels != c->levels;
    c->levels = levels;
    return capture_reach(c, line, time) && (!news || c->on_levels(c, time, levels));
}

bool frame_add(capture *c, bus_frame *frame, picoseconds time, uint8_t value, bool refused) {
    if (frame->count == FRAME_MAX_BYTES)
        return fail_at(c->why, c->name, 0,
                       "the frame at %.9f s is longer than the limit of %d bytes: is the chip "
                       "select the right channel?",
                       (double)frame->start / PS_PER_S, FRAME_MAX_BYTES);
    frame->bytes[frame->count].time = time;
    frame->bytes[frame->count].value = value;
    frame->bytes[frame->count++].refused = refused;
    return true;
}

char *trim_text(char *text) {
    text += strspn(text, " \t\"");
    for (size_t length = strlen(text); length && strchr(" \t\"", text[length - 1]);)
        text[--length] = '\0';
    return text;
}

typedef struct {
    const char *names[7];
    long double size;
} unit_names;

static long double unit_among(const unit_names *units, const char *unit) {
    for (; units->size > 0; units++)
        for (const char *const *name = units->names; *name; name++)
            if (strcasecmp(unit, *name) == 0)
                return units->size;
    return 0;
}

/* Micro has its own sign, in UTF-8 or Latin-1, or is a Greek mu. */
long double unit_seconds(const char *unit) {
    static const unit_names units[] = {
        {{"s", "sec", "secs", "second", "seconds"}, 1},
        {{"ms", "msec", "milliseconds"}, 1e-3L},
        {{"us", "usec", "microseconds", "\xC2\xB5s", "\xB5s", "\xCE\xBCs"}, 1e-6L},
        {{"ns", "nsec", "nanoseconds"}, 1e-9L},
        {{"ps", "picoseconds"}, 1e-12L},
        {{"fs", "femtoseconds"}, 1e-15L},
        {{NULL}, 0}};
    return unit_among(units, unit);
}

long double unit_volts(const char *unit) {
    static const unit_names units[] = {{{"V", "volt", "volts", "value"}, 1},
                                       {{"mV", "millivolt", "millivolts"}, 1e-3L},
                                       {{"uV", "\xC2\xB5V", "\xB5V", "\xCE\xBCV"}, 1e-6L},
                                       {{NULL}, 0}};
    return unit_among(units, unit);
}

bool parse_rate(const char *text, double *hz) {
    static const char prefixes[] = "kmg";
    char copy[40], *end = NULL;
    snprintf(copy, sizeof copy, "%s", text);
    char *comma = strchr(copy, ',');
    if (comma && isdigit((unsigned char)comma[1]))
        *comma = '.';
    double value = strtod(copy, &end);
    end += strspn(end, " \t");
    const char *prefix = *end ? strchr(prefixes, tolower((unsigned char)*end)) : NULL;
    if (prefix) {
        value *= pow(1000, (double)(prefix - prefixes + 1));
        end++;
    }
    static const char *const per_second[] = {"Hz", "S/s", "Sa/s", "Sps"};
    for (size_t i = 0; i < COUNT_OF(per_second); i++)
        if (strncasecmp(end, per_second[i], strlen(per_second[i])) == 0)
            end += strlen(per_second[i]);
    /* A spreadsheet pads a comment with empty cells. */
    if (end[strspn(end, " \t\",;|")] || !(value >= 1 && value <= PS_PER_S))
        return false;
    *hz = value;
    return true;
}
