#include "tools/capture/replay.h"

#include "base/bits.h"
#include "base/lines.h"
#include "tools/capture/bus.h"
#include "tools/capture/transcript.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    replay_options options;
    capture c;
    survey activity;
    bus decoder;
    transcript vector;
    bool uses_i2c, shows;
    uint64_t frames, bytes, transfers;
    uint64_t odd_frames, odd_if_reversed;
} session;

static bool survey_change(capture *c, picoseconds time, uint64_t levels) {
    survey_levels(&((session *)c->context)->activity, c, time, levels);
    return true;
}

static bool survey_frame(capture *c, bus_frame *frame) {
    ((session *)c->context)->uses_i2c |= frame->i2c;
    return true;
}

static bool decode_change(capture *c, picoseconds time, uint64_t levels) {
    return bus_levels(&((session *)c->context)->decoder, time, levels);
}

static void reverse_bits(bus_frame *frame) {
    for (size_t i = 0; i < frame->count; i++)
        frame->bytes[i].value = reversed(frame->bytes[i].value);
}

static bool take_frame(capture *c, bus_frame *frame) {
    session *s = c->context;
    const replay_options *o = &s->options;
    if (!frame->i2c && o->msb_first)
        reverse_bits(frame);
    frame_effects effects = explain_frame(frame, o->chip, o->map, o->list);
    if (o->screens)
        screens_frame(o->screens, frame, effects);
    if (o->vector)
        transcript_frame(&s->vector, frame, effects);
    char time[32];
    if (frame->tail_missing)
        fprintf(o->report, "%s: the capture is cut short, inside the frame at %s\n", c->name,
                format_time(time, frame->start));
    s->shows |= effects.shows;
    s->transfers += frame->i2c;
    if (!frame->i2c) {
        s->frames++;
        s->bytes += frame->count;
        s->odd_frames += effects.odd;
        reverse_bits(frame);
        s->odd_if_reversed += explain_frame(frame, o->chip, NULL, NULL).odd;
    }
    return true;
}

static void tell_breach(bus *b, const timing_rule *rule, picoseconds time, picoseconds measured) {
    print_breach(((session *)b->c->context)->options.report, b, rule, time, measured);
}

static void take_reset(bus *b, picoseconds time, bool high) {
    session *s = b->c->context;
    char text[32];
    if (s->options.list)
        fprintf(s->options.list, "  # RST goes %s at %s\n", high ? "high" : "low",
                format_time(text, time));
    if (s->options.screens && !high)
        osd_reset(&s->options.screens->chip);
    if (s->options.vector)
        transcript_reset(&s->vector, time, high);
}

static bool connect_channels(session *s) {
    const replay_options *o = &s->options;
    bus *b = &s->decoder;
    if (!choose_channels(&b->pins, &s->c, &s->activity))
        return false;
    b->c = &s->c;
    b->resolution = survey_resolution(&s->activity, &s->c);
    b->on_breach = tell_breach;
    b->on_reset = take_reset;
    for (role r = 0; r < ROLE_COUNT; r++) {
        int channel = b->pins.channel[r];
        if (channel == NO_CHANNEL)
            continue;
        s->uses_i2c |= r == ROLE_SCL && s->activity.edges[channel];
        const char *name = channel_label(&s->c, (unsigned)channel);
        if (!o->channels[r] || s->c.scoped)
            fprintf(o->report, "%s: %s is channel '%s', %s%s\n", o->path, role_names[r], name,
                    o->channels[r] ? "as " : "guessed ", b->pins.reason[r]);
    }
    return true;
}

static void tell_totals(const session *s) {
    const replay_options *o = &s->options;
    const bus *b = &s->decoder;
    fprintf(o->report,
            "%s: %" PRIu64 " frames, %" PRIu64 " bytes, %" PRIu64 " I2C transfers in %g s", o->path,
            s->frames, s->bytes, s->transfers, (double)(s->c.end - s->c.start) / PS_PER_S);
    if (b->empty_frames)
        fprintf(o->report, "; %" PRIu64 " more frames have no clocks", b->empty_frames);
    putc('\n', o->report);
    if (s->c.decoded)
        fprintf(o->report, "%s: a table of decoded bytes has no edges to time\n", o->path);
    if (b->unresolved)
        fprintf(o->report,
                "%s: samples %g ns apart are too coarse to judge %" PRIu64 " short intervals\n",
                o->path, (double)b->resolution / PS_PER_NS, b->unresolved);
    if (s->vector.skipped)
        fprintf(o->report, "%s: skipped %g s of idle time; --max-idle off keeps it\n", o->path,
                (double)s->vector.skipped / PS_PER_S);
}

static void tell_hints(const session *s) {
    const replay_options *o = &s->options;
    if (s->odd_if_reversed * 2 < s->odd_frames && s->odd_if_reversed * 4 <= s->frames)
        fprintf(o->report,
                "%s: hint: the other bit order makes more sense, with %" PRIu64
                " odd frames against %" PRIu64 ". Try %s --msb-first\n",
                o->path, s->odd_if_reversed, s->odd_frames, o->msb_first ? "without" : "with");
    else if (o->vector && s->frames && !s->shows)
        fprintf(o->report,
                "%s: hint: nothing sets DSPON, so no text shows. Capture from power-on, or add the "
                "set-up to the vector from --save\n",
                o->path);
}

static bool run_passes(session *s, FILE *stream) {
    replay_options *o = &s->options;
    s->c.on_levels = survey_change;
    s->c.on_frame = survey_frame;
    if (!capture_read(&s->c, stream))
        return false;
    fputs(s->c.notes, o->report);
    if (o->analyser && !s->c.decoded)
        return fail_at(s->c.why, o->path, 0, "--analyser is for a table of decoded bytes");
    if (!s->c.decoded && !connect_channels(s))
        return false;
    if (o->chip == OSD_TYPES) {
        o->chip = 0;
        while (s->uses_i2c && osd_chips[o->chip].slicer != OSD_I2C)
            o->chip++;
        fprintf(o->report, "%s: reading it as an %s%s; --chip names another\n", o->path,
                osd_type_name(o->chip), s->uses_i2c ? ", which has I2C" : "");
    }
    if (o->map && o->map->glyphs != osd_chips[o->chip].glyphs)
        return fail_at(
            s->c.why, o->path, 0,
            "the map is for a chip of %u glyphs, and the %s has %u: name the chip with --chip",
            o->map->glyphs, osd_type_name(o->chip), osd_chips[o->chip].glyphs);
    if (o->screens)
        screens_start(o->screens, o->chip);
    if (o->vector)
        transcript_start(&s->vector, o->vector, o->chip, s->c.start, o->max_idle);
    s->c.on_levels = decode_change;
    s->c.on_frame = take_frame;
    if (!capture_read(&s->c, stream) || !bus_finish(&s->decoder))
        return false;
    if (o->vector)
        transcript_end(&s->vector, s->c.end);
    if (o->screens)
        screens_end(o->screens);
    tell_totals(s);
    tell_hints(s);
    return true;
}

bool replay(const replay_options *options, problem *why) {
    FILE *stream = capture_open(options->path, why);
    if (!stream)
        return false;
    session *s = allocate(1, sizeof *s);
    s->options = *options;
    s->c.name = options->path;
    s->c.why = why;
    s->c.given_rate_hz = options->rate_hz;
    s->c.analyser = options->analyser;
    memcpy(s->c.given, options->channels, sizeof s->c.given);
    s->c.context = s;
    bool ok = run_passes(s, stream);
    free(s);
    close_input(stream);
    return ok;
}
