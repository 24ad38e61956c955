#include "tools/capture/transcript.h"

#define ERASE_PS (600 * PS_PER_US) /* the datasheets' "about 500 us", with room to spare */
#define SLOW_BYTE_PS (6 * PS_PER_US)
#define HALF_BIT_PS (250 * PS_PER_NS)
#define MAX_I2C_READ 256 /* bytes, in a vector; the chip has only 13 to give */

void transcript_start(transcript *s, FILE *out, osd_type chip, picoseconds start,
                      picoseconds max_idle) {
    *s = (transcript){out, chip, max_idle, start, 0, start, start};
    fprintf(out, "# Written by osdsim replay. A comment gives each frame's time in the capture.\n");
    fprintf(out, "chip %s\n", osd_type_name(chip));
}

static void wait_until(transcript *s, picoseconds time) {
    picoseconds since_start = time - s->origin - s->skipped;
    if (since_start > 0)
        fprintf(s->out, "wait until %.3f us\n", (double)since_start / PS_PER_US);
}

static void idle_until(transcript *s, picoseconds time) {
    if (time - s->busy_until > s->max_idle)
        s->skipped += time - s->busy_until - s->max_idle;
    wait_until(s, time);
}

static void write_bytes(transcript *s, const char *statement, const bus_frame *frame) {
    fputs(statement, s->out);
    for (size_t i = 0; i < frame->count; i++)
        fprintf(s->out, " %02X", frame->bytes[i].value);
}

/* Pin by pin, so that each byte ends when it did in the capture. */
static void write_timed(transcript *s, const bus_frame *frame) {
    fputs("pin CS 0\n", s->out);
    for (size_t i = 0; i < frame->count; i++) {
        wait_until(s, frame->bytes[i].time - 15 * HALF_BIT_PS);
        for (unsigned bit = 0; bit < 8; bit++)
            fprintf(s->out, "pin SCLK 0\npin SIN %d\nwait 7 clocks\npin SCLK 1\nwait 7 clocks\n",
                    frame->bytes[i].value >> bit & 1);
    }
    fputs("wait 2 us\npin CS 1\nwait 1 us\n", s->out);
    write_bytes(s, "# that was", frame);
}

void transcript_frame(transcript *s, const bus_frame *frame, frame_effects effects) {
    if (!frame->count || (frame->i2c && osd_chips[s->chip].slicer != OSD_I2C))
        return;
    idle_until(s, frame->start);
    if (effects.erases)
        s->erased_until = frame->end + ERASE_PS;
    /* `send` is faster than most hosts. That matters only where it would bring a character forward
     * into an erase, which would drop it. */
    bool slow = frame->end - frame->start > (picoseconds)frame->count * SLOW_BYTE_PS;
    if (frame->i2c && frame->bytes[0].value & 1)
        fprintf(s->out, "i2c read %02X %zu", frame->bytes[0].value,
                frame->count > MAX_I2C_READ ? MAX_I2C_READ : frame->count - 1);
    else if (frame->i2c)
        write_bytes(s, "i2c write", frame);
    else if (effects.characters && slow && frame->start < s->erased_until)
        write_timed(s, frame);
    else
        write_bytes(s, "send", frame);
    char time[32];
    fprintf(s->out, "  # %s\n", format_time(time, frame->start));
    s->busy_until = frame->end;
}

void transcript_reset(transcript *s, picoseconds time, bool high) {
    idle_until(s, time);
    /* The wait lets the chip see a pulse that is shorter than a clock. */
    fprintf(s->out, "pin RST %d\nwait 1 clocks\n", high);
    s->busy_until = time;
}

void transcript_end(transcript *s, picoseconds end) {
    fputs("wait 4 fields  # a whole frame, wherever the last command fell\n", s->out);
    idle_until(s, end);
}
