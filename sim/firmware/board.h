/* What the example programs need of a board: board_host.c on a PC, board_avr.c on an ATmega328P. */
#ifndef BOARD_H
#define BOARD_H

#include "sanyo.h"

enum {
    KEY_MENU = 1,
    KEY_PLUS = 2
};

extern const sanyo_port board_port;

/* False ends the program, which on a real board is never. */
bool board_running(void);
void board_reset(void);            /* a pulse on the chip's RST */
uint16_t board_milliseconds(void); /* it wraps */
uint8_t board_keys(void);          /* those that are down */
int board_receive(void);           /* the serial line's next byte, or -1 */
void board_say(const char *text);  /* on the serial line */

/* The program, which the board's main calls. */
void firmware(void);

#endif
