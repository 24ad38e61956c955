/* Captures of a bus, read as a stream: sigrok .sr, DSView .dsl, VCD, and CSV from a logic analyser
 * or an oscilloscope. */
#ifndef SIM_FORMATS_CAPTURE_CAPTURE_H
#define SIM_FORMATS_CAPTURE_CAPTURE_H

#include "base/error.h"
#include "formats/capture/names.h"

#include <stdint.h>
#include <stdio.h>

typedef int64_t picoseconds;
#define PS_PER_NS INT64_C(1000)
#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)
#define PS_PER_S INT64_C(1000000000000)

#define CAPTURE_MAX_BYTES (UINT64_C(16) << 30) /* of the file, and of its samples unpacked */
enum {
    CAPTURE_MAX_CHANNELS = 64,
    CAPTURE_MAX_SECONDS = 1000000,
    CAPTURE_NOTE_BYTES = 8192,
    FRAME_MAX_BYTES = 16384 /* fits one line of a vector */
};

/* The bytes of one chip-select frame, or of one I2C transfer from its address byte on. */
typedef struct {
    bool i2c;
    bool head_missing, tail_missing; /* the capture starts or ends inside the frame */
    unsigned spare_bits;             /* of an unfinished last byte */
    picoseconds start, end;
    size_t count;
    struct {
        picoseconds time; /* of its last bit */
        uint8_t value;
        bool refused; /* I2C: not acknowledged */
    } bytes[FRAME_MAX_BYTES];
} bus_frame;

/* How a channel's voltage becomes a level. */
typedef struct {
    bool analog, steady, first_level;
    double fall, rise; /* in the file's unit */
} channel_slice;

typedef struct {
    picoseconds time;
    float digit; /* the picoseconds in the time's last digit; 0 for a counted sample */
    float volts; /* infinite beyond the screen */
} volts_sample;

typedef struct capture capture;
struct capture {
    /* The caller sets these. A callback that fails fills in `why` and returns false. */
    const char *name;
    problem *why;
    double given_rate_hz;          /* overrides the file's sample rate, unless 0 */
    const char *given[ROLE_COUNT]; /* the user's channel names, or NULL */
    const char *analyser;          /* the user's choice in a table of several, or NULL */
    void *context;
    /* The first sample and each change; bit N of `levels` is channel N. */
    bool (*on_levels)(capture *c, picoseconds time, uint64_t levels);
    /* Instead, for a table of bytes that the analyser has decoded. */
    bool (*on_frame)(capture *c, bus_frame *frame);
    /* If set, instead of both: the first channel of a CSV file, as it was measured. */
    bool (*on_volts)(capture *c, unsigned long line, const volts_sample *sample);

    /* The reader sets these. */
    unsigned channels;
    channel_name names[CAPTURE_MAX_CHANNELS];
    bool scoped;      /* it has channels in several scopes */
    bool decoded;     /* it has bytes, and no channels */
    double rate_hz;   /* 0 when unknown */
    picoseconds tick; /* the finest time that the file can write */
    bool started;
    picoseconds start, end;
    uint64_t levels;

    /* The first reading sets these. */
    bool read_before;
    char notes[CAPTURE_NOTE_BYTES]; /* lines for the user, on what was chosen */
    channel_slice slices[CAPTURE_MAX_CHANNELS];
};

/* The name to show. */
static inline const char *channel_label(const capture *c, unsigned channel) {
    return c->names[channel].path + (c->scoped ? 0 : c->names[channel].leaf);
}

/* Opens a file, or "-", so that it can be read more than once. Close it with close_input. */
FILE *capture_open(const char *path, problem *why);
/* Reads the whole stream from its start. The content tells the format. */
bool capture_read(capture *c, FILE *stream);

/* "2 MHz", "200kHz", "1e6" or "1,5 M". */
bool parse_rate(const char *text, double *hz);

#endif
