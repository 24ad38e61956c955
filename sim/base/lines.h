/* Reads text line by line, as people save it: LF, CRLF or CR, with or without a byte-order mark,
 * in UTF-8 or UTF-16. A no-break space reads as a space. */
#ifndef SIM_BASE_LINES_H
#define SIM_BASE_LINES_H

#include "base/input.h"

#include <stdint.h>

#define MAX_LINE_BYTES 65536

typedef enum {
    LINE_READ,
    LINE_END,
    LINE_ERROR
} line_status;

typedef struct {
    FILE *stream;
    const char *name;     /* for messages */
    unsigned long number; /* of the line in `text`, from 1 */
    bool terminated;      /* false when the file ended in the middle of this line */
    bool after_cr;
    enum {
        ENCODING_UNKNOWN,
        ENCODING_BYTES,
        ENCODING_UTF16_LE,
        ENCODING_UTF16_BE
    } encoding;
    uint16_t units[MAX_LINE_BYTES]; /* as they were read */
    char text[MAX_LINE_BYTES + 1];  /* without its line ending */
} line_reader;

/* The caller keeps `stream` and `name`. */
void lines_start(line_reader *lines, FILE *stream, const char *name);
line_status lines_next(line_reader *lines, problem *why);

/* A place between two lines of a stream that can seek. */
typedef struct {
    long offset;
    unsigned long number;
    bool after_cr;
} line_mark;

line_mark lines_mark(const line_reader *lines);
bool lines_return(line_reader *lines, line_mark mark);

#endif
