/* A composite video generator for CVIN: test patterns, data lines and seeded impairments. */
#ifndef SIM_TV_SOURCE_SOURCE_H
#define SIM_TV_SOURCE_SOURCE_H

#include "tv/source/settings.h"

#include <stdint.h>

typedef struct video_source video_source;

/* A new source is off: 0 mV. */
video_source *source_new(void);
void source_free(video_source *source);

/* Applies the words that follow `video` in a vector, from the next sample on. Files are named
 * relative to `folder`. The problem gives the cause alone; the caller adds file and line. */
bool source_command(video_source *source, int count, const char *const words[], const char *folder,
                    problem *why);

/* The next samples, in millivolts at 27 MHz. They do not depend on how the calls are split. */
void source_render(video_source *source, int16_t *millivolts, size_t count);

typedef enum {
    DATA_NONE,
    DATA_VPS,
    DATA_TELETEXT,
    DATA_WSS
} line_data;

/* A line that the source has sent, for the instruments. */
typedef struct {
    int number; /* in its frame, from 1 */
    line_data data;
    uint8_t bytes[T42_PACKET_BYTES]; /* as the `video` commands give them; WSS low byte first */
    unsigned vps_errors;             /* bit N stands for byte N */
    bool odd_data; /* cut by a command, or with another lead-in than the standard's */
    bool is_625, interlaced;
    bool clean; /* the source is on, with no impairment, and no restart since the last line */
} sent_line;

/* `clock` counts the samples rendered. It lies at most 1,600 after the line's end. */
typedef void line_listener(void *context, uint64_t clock, const sent_line *line);
void source_listen(video_source *source, line_listener *listener, void *context);
/* Makes the present line count as not clean. */
void source_disturb(video_source *source);
/* The number of the line being sent. */
int source_line(const video_source *source);

/* How long a field lasts, at the present standard and rate. */
double source_field_clocks(const video_source *source);

#endif
