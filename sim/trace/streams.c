#include "trace/streams.h"

#include "base/error.h"
#include "design/signals.h"
#include "tv/standards.h"

#include <endian.h>
#include <inttypes.h>

enum {
    BLOCK = 1024,
    QUIET_MV = 100,
    QUIET_CLOCKS = FIELD_CLOCKS_625
};

static const char *const host_pins[] = {"CS", "SCLK", "SIN", "SCL", "SDA", "RST"};

static void keep_frame(kept_frame *kept, monitor *tv, const int16_t *millivolts, size_t count) {
    int least = INT16_MAX, most = 0;
    for (size_t i = 0; i < count; i++) {
        least = millivolts[i] < least ? millivolts[i] : least;
        most = millivolts[i] > most ? millivolts[i] : most;
    }
    uint64_t before = kept->quiet_clocks;
    kept->quiet_clocks = most - least < QUIET_MV ? before + count : 0;
    problem ignored;
    if (before < QUIET_CLOCKS && kept->quiet_clocks >= QUIET_CLOCKS)
        kept->valid |= monitor_picture(tv, &kept->image, &ignored);
}

static void feed_video(const streams *s, const record *records, size_t count) {
    int16_t millivolts[BLOCK];
    for (size_t i = 0; i < count; i++)
        millivolts[i] = (int16_t)((records[i].out & OSD_CVOUT) * OSD_MV_PER_CODE);
    if (s->tv)
        monitor_feed(s->tv, millivolts, count);
    if (s->kept)
        keep_frame(s->kept, s->tv, millivolts, count);
    if (s->film)
        movie_feed(s->film, millivolts, count);
    if (!s->cvout)
        return;
    for (size_t i = 0; i < count; i++)
        millivolts[i] = (int16_t)htole16((uint16_t)millivolts[i]);
    fwrite(millivolts, sizeof *millivolts, count, s->cvout);
}

/* The dump starts with an idle bus, a microsecond before clock 0, as a logic analyser's would. */
static uint64_t vcd_time(uint64_t clock) {
    return 1000 + clock * 1000 / (OSD_CLOCK_HZ / 1000000);
}

static void start_vcd(streams *s) {
    fputs("$timescale 1 ns $end\n$scope module host $end\n", s->vcd);
    for (size_t i = 0; i < COUNT_OF(host_pins); i++)
        fprintf(s->vcd, "$var wire 1 %c %s $end\n", (int)('A' + i), host_pins[i]);
    fputs("$upscope $end\n$enddefinitions $end\n#0\n", s->vcd);
    for (size_t i = 0; i < COUNT_OF(host_pins); i++)
        fprintf(s->vcd, "1%c\n", (int)('A' + i));
    s->last_pins = OSD_IDLE;
}

static void feed_vcd(streams *s, uint64_t clock, const record *r) {
    if (clock == 0)
        start_vcd(s);
    uint32_t pins = r->out & OSD_SDA_PULL ? r->in & ~(uint32_t)OSD_SDA : r->in;
    uint32_t changed =
        (pins ^ s->last_pins) & (OSD_CS | OSD_SCLK | OSD_SIN | OSD_SCL | OSD_SDA | OSD_RST);
    if (!changed)
        return;
    s->last_pins = pins;
    fprintf(s->vcd, "#%" PRIu64 "\n", vcd_time(clock));
    for (size_t i = 0; i < COUNT_OF(host_pins); i++) {
        unsigned shift = signal_find(host_pins[i], SIGNAL_INPUT)->shift;
        if (changed >> shift & 1)
            fprintf(s->vcd, "%u%c\n", pins >> shift & 1, (int)('A' + i));
    }
}

static void feed_sliced(streams *s, uint64_t clock, uint64_t probe) {
    static const char *const kinds[] = {"-", "vps", "teletext", "wss"};
    if (bits_at(probe, PROBE_TAP_FIRST, 1)) {
        fprintf(s->sliced, "%s%" PRIu64 " %s", s->in_packet ? "\n" : "", clock,
                kinds[bits_at(probe, PROBE_TAP_KIND, 2)]);
        s->in_packet = true;
    }
    fprintf(s->sliced, " %02X", bits_at(probe, PROBE_TAP_BYTE, 8));
}

static bool healthy(FILE *file) {
    return !file || !ferror(file);
}

bool streams_feed(streams *s, uint64_t first, const record *records, size_t count) {
    for (size_t at = 0; (s->tv || s->film || s->cvout) && at < count; at += BLOCK)
        feed_video(s, records + at, count - at < BLOCK ? count - at : BLOCK);
    for (size_t i = 0; s->vcd && i < count; i++)
        feed_vcd(s, first + i, &records[i]);
    for (size_t i = 0; s->sliced && i < count; i++)
        if (bits_at(records[i].probe, PROBE_TAP_VALID, 1))
            feed_sliced(s, first + i, records[i].probe);
    return healthy(s->cvout) && healthy(s->vcd) && healthy(s->sliced) &&
           (!s->film || !movie_failed(s->film));
}

void streams_end(streams *s, uint64_t clocks) {
    if (s->film)
        movie_end(s->film);
    if (s->vcd && clocks == 0)
        start_vcd(s);
    if (s->vcd)
        fprintf(s->vcd, "#%" PRIu64 "\n", vcd_time(clocks));
    if (s->in_packet)
        fputc('\n', s->sliced);
}
