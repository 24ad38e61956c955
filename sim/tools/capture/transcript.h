/* Writes a capture's frames as a vector. */
#ifndef SIM_TOOLS_CAPTURE_TRANSCRIPT_H
#define SIM_TOOLS_CAPTURE_TRANSCRIPT_H

#include "tools/capture/explain.h"

typedef struct {
    FILE *out;
    osd_type chip;
    picoseconds max_idle;     /* a longer pause shrinks to this */
    picoseconds origin;       /* the capture's time at clock 0 */
    picoseconds skipped;      /* idle time so far */
    picoseconds busy_until;   /* the capture's time at the end of the last frame */
    picoseconds erased_until; /* and when the last RAMERS is surely over */
} transcript;

void transcript_start(transcript *s, FILE *out, osd_type chip, picoseconds start,
                      picoseconds max_idle);
void transcript_frame(transcript *s, const bus_frame *frame, frame_effects effects);
void transcript_reset(transcript *s, picoseconds time, bool high);
void transcript_end(transcript *s, picoseconds end);

#endif
