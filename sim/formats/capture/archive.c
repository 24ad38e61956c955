#include "formats/capture/archive.h"

#include <string.h>
#include <unistd.h>

enum {
    MAX_SETTINGS_BYTES = 65536
};

bool archive_damaged(capture *c, const char *member, const char *cause) {
    return fail_at(c->why, c->name, 0, "the archive is damaged or cut: %s: %s", member, cause);
}

bool archive_too_large(capture *c) {
    return fail_at(c->why, c->name, 0, "unpacks to more than the limit of %d GiB",
                   (int)(CAPTURE_MAX_BYTES >> 30));
}

/* sigrok writes "0 Hz" for a rate that it does not know. */
bool archive_rate(capture *c, const char *value) {
    return c->rate_hz > 0 || parse_rate(value, &c->rate_hz) || strcmp(value, "0 Hz") == 0 ||
           fail_at(c->why, c->name, 0, "'%.40s' is not a sample rate", value);
}

bool archive_sample(capture *c, uint64_t index, uint64_t levels) {
    picoseconds time;
    return capture_time(c, 0, (long double)index / c->rate_hz, &time) &&
           capture_sample(c, 0, time, levels);
}

bool archive_end(capture *c, uint64_t count) {
    picoseconds end;
    return !count ||
           (capture_time(c, 0, (long double)count / c->rate_hz, &end) && capture_reach(c, 0, end));
}

static bool read_settings(capture *c, FILE *stream, setting_taker *take, void *context) {
    line_reader lines;
    line_status status;
    lines_start(&lines, stream, c->name);
    while ((status = lines_next(&lines, c->why)) == LINE_READ) {
        char *equals = strchr(lines.text, '=');
        if (equals)
            *equals = '\0';
        if ((equals || lines.text[0] == '[') &&
            !take(context, trim_text(lines.text), equals ? trim_text(equals + 1) : NULL))
            return false;
    }
    return status == LINE_END;
}

bool archive_settings(capture *c, zip_t *zip, const char *member, setting_taker *take,
                      void *context) {
    char text[MAX_SETTINGS_BYTES + 1];
    zip_file_t *file = zip_fopen(zip, member, 0);
    if (!file)
        return archive_damaged(c, member, zip_strerror(zip));
    zip_int64_t size = zip_fread(file, text, sizeof text);
    zip_fclose(file);
    if (size > MAX_SETTINGS_BYTES)
        return fail_at(c->why, c->name, 0, "its %s is past the limit of %d bytes", member,
                       MAX_SETTINGS_BYTES);
    FILE *stream = size > 0 ? fmemopen(text, (size_t)size, "r") : NULL;
    bool ok =
        stream ? read_settings(c, stream, take, context) : archive_damaged(c, member, "unreadable");
    close_input(stream);
    return ok;
}

bool archive_read(capture *c, FILE *stream) {
    int descriptor = dup(fileno(stream)); /* libzip closes the one that it is given */
    zip_t *zip = descriptor < 0 ? NULL : zip_fdopen(descriptor, 0, NULL);
    if (!zip) {
        if (descriptor >= 0)
            close(descriptor);
        return fail_at(c->why, c->name, 0, "the zip archive is cut short or damaged");
    }
    bool ok = zip_name_locate(zip, "metadata", 0) >= 0 ? sr_read(c, zip)
              : zip_name_locate(zip, "header", 0) >= 0
                  ? dsl_read(c, zip)
                  : fail_at(c->why, c->name, 0,
                            "a zip archive, but not a sigrok session or DSView's. Export a Saleae "
                            ".sal file or a spreadsheet as CSV");
    zip_discard(zip);
    return ok;
}
