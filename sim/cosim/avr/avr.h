/* osdsim-avr: an AVR under simavr as the chip's host, through the co-simulation library alone. */
#ifndef SIM_COSIM_AVR_H
#define SIM_COSIM_AVR_H

#include "osdsim.h"

#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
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
    avr_t *avr;
    osdsim *sim;
    wire wires[MAX_WIRES];
    size_t wire_count;
    press presses[MAX_PRESSES];
    size_t press_count;

    /* The SPI unit, for which simavr moves no pins. */
    avr_spi_t *spi;
    avr_cycle_count_t spi_start;
    uint8_t spi_byte;
    bool spi_used;

    FILE *uart; /* what the serial line has yet to receive, or NULL */
    bool uart_full;
} board;

/* Prints a message, and returns false. */
bool refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* load.c. `mcu` may be NULL, and `hz` 0, for what the file says. NULL after a message. */
avr_t *load_firmware(const char *path, const char *mcu, uint32_t hz);

/* wiring.c */
bool connect_pins(board *b, char *map);
bool plan_presses(board *b, char *list);
/* Carries each level across, as it stands now. */
void exchange_pins(board *b);

/* units.c */
void connect_units(board *b);
/* The level that the SPI unit gives SCLK or SIN, if it drives them. */
bool spi_drives(const board *b, uint32_t pin, bool *level);

#endif
