/* The capture formats, and what they share. */
#ifndef SIM_FORMATS_CAPTURE_READERS_H
#define SIM_FORMATS_CAPTURE_READERS_H

#include "base/lines.h"
#include "formats/capture/capture.h"

bool archive_read(capture *c, FILE *stream);
/* These two start at the line that `lines` holds. */
bool vcd_read(capture *c, line_reader *lines);
bool csv_read(capture *c, line_reader *lines);

void capture_note(capture *c, const char *format, ...) PRINTF_LIKE(2, 3);

/* `line` is for messages, and 0 in a binary file. */
bool capture_add_channel(capture *c, unsigned long line, const char *name);
bool capture_need_rate(capture *c, unsigned long line);
bool capture_time(capture *c, unsigned long line, long double seconds, picoseconds *time);
/* Moves the capture's end on to `time`. */
bool capture_reach(capture *c, unsigned long line, picoseconds time);
bool capture_sample(capture *c, unsigned long line, picoseconds time, uint64_t levels);
bool frame_add(capture *c, bus_frame *frame, picoseconds time, uint8_t value, bool refused);

/* Cuts the blanks and quotes from both ends. */
char *trim_text(char *text);
/* The seconds in a unit such as "us" or "nanoseconds", or 0. */
long double unit_seconds(const char *unit);
/* The volts in a unit such as "mV" or "Volt", or 0. */
long double unit_volts(const char *unit);

#endif
