/* Plays a vector from the serial line to a real chip. It acts on `reset`, `send HEX...` and
 * `wait N ms`, as `osdsim identify --plan` writes them, and passes over all else. */
#include "board.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE_BYTES = 200
};

static sanyo osd = {.port = &board_port};

static void play(char *line) {
    uint8_t bytes[LINE_BYTES / 2], count = 0;
    char *end = NULL;
    if (strncmp(line, "reset", 5) == 0) {
        board_reset();
    } else if (strncmp(line, "send ", 5) == 0) {
        for (line += 5;; line = end) {
            bytes[count] = (uint8_t)strtoul(line, &end, 16);
            if (end == line)
                break;
            count++;
        }
        sanyo_send(&osd, bytes, count);
    } else if (strncmp(line, "wait ", 5) == 0) {
        unsigned long milliseconds = strtoul(line + 5, &end, 10);
        while (strncmp(end, " ms", 3) == 0 && milliseconds--)
            board_port.delay(1000);
    }
}

void firmware(void) {
    char line[LINE_BYTES];
    sanyo_start(&osd, &board_port);
    for (unsigned length = 0; board_running();) {
        const int byte = board_receive();
        if (byte < 0) {
            board_port.delay(100);
        } else if (byte != '\n' && byte != '\r') {
            if (length < LINE_BYTES)
                line[length++] = (char)byte;
        } else if (length == LINE_BYTES) {
            board_say("player: a line is too long, and was passed over\n");
            length = 0;
        } else {
            line[length] = '\0';
            length = 0;
            play(line);
        }
    }
}
