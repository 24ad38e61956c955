/* osdsim-avr: an AVR under simavr as the chip's host, through the co-simulation library alone. */
#ifndef SIM_COSIM_AVR_H
#define SIM_COSIM_AVR_H

#include "osdsim.h"

#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <stdio.h>

enum {
    MAX_WIRES = 32,
    MAX_PRESSES = 256
};

typedef enum {
    TO_CHIP,
    FROM_CHIP,
    BOTH_WAYS /* SDA */
} direction;

typedef struct {
    avr_ioport_t *port;
    unsigned bit;
} avr_pin;

typedef struct {
    avr_pin at;
    direction way;
    uint32_t pin;
    bool level; /* as the chip was last told */
} wire;

typedef struct {
    avr_pin at;
    uint64_t nanoseconds;
} press;

typedef struct {
    avr_spi_t *unit;
    avr_ioport_t *port; /* of its pins; NULL if there is no unit */
    unsigned sck, mosi, miso;
    avr_cycle_count_t start; /* of the last byte */
    uint8_t sent, received;
    bool used;
} spi_master;

typedef struct {
    avr_t *avr;
    osdsim *sim;
    wire wires[MAX_WIRES];
    size_t wire_count;
    press presses[MAX_PRESSES];
    size_t press_count;
    spi_master spi;
    FILE *uart;           /* what the serial line has yet to receive, or NULL */
    avr_uart_t *receiver; /* the port that gets it; NULL until one is on */
} board;

/* Prints a message, and returns false. */
bool refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* load.c. `mcu` may be NULL, and `hz` 0, for what the file says. NULL after a message. */
avr_t *load_firmware(const char *path, const char *mcu, uint32_t hz);

/* wiring.c */
avr_ioport_t *find_port(const board *b, char letter);
bool connect_pins(board *b, char *map);
bool plan_presses(board *b, char *list);
/* Carries each level across, as it stands now. */
void exchange_pins(board *b);

/* units.c */
bool connect_units(board *b);
void warn_when_used(avr_irq_t *irq, const char *unit);

/* spi.c */
void connect_spi(board *b, avr_spi_t *unit);
/* Whether the unit has taken this output from its port. It sets `level` if it drives it. */
bool spi_overrides(const board *b, avr_pin pin, bool *level);
/* Takes in MISO, on each cycle of a byte. */
void spi_listen(board *b);

#endif
