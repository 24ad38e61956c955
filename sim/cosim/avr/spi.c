/* The SPI unit as a master, on its own pins. simavr's moves no pin, and takes 100 us for a byte. */
#include "avr.h"

#include <string.h>

enum {
    DORD = 1 << 5, /* the bits of SPCR */
    CPOL = 1 << 3,
    CPHA = 1 << 2,
    SPR = 3,
    WCOL = 1 << 6, /* of SPSR */
    SPI2X = 1,
    HALVES = 16 /* of the clock's periods, in a byte */
};

/* All are on port B. The parts are each of simavr's that has the unit, by its own name for them. */
static const struct {
    const char *parts;
    unsigned sck, mosi, miso;
} PINS[] = {{" atmega8 atmega48 atmega88 atmega168 atmega328 ", 5, 3, 4},
            {" atmega16 atmega32 atmega164 atmega324 atmega324a atmega644 atmega1284 ", 7, 5, 6},
            {" atmega128 atmega1280 atmega1281 atmega2560 atmega128rfa1 atmega128rfr2 "
             "atmega32u4 at90usb162 ",
             1, 2, 3}};

static bool is_on(const board *b) {
    return b->spi.port && avr_regbit_get(b->avr, b->spi.unit->spe);
}

static bool is_master(const board *b) {
    return is_on(b) && avr_regbit_get(b->avr, b->spi.unit->mstr) &&
           !avr_regbit_get(b->avr, b->spi.unit->disabled);
}

static unsigned control(const board *b) {
    return b->avr->data[b->spi.unit->r_spcr];
}

static unsigned half_period(const board *b) {
    static const unsigned dividers[] = {4, 16, 64, 128};
    return dividers[control(b) & SPR] / (b->avr->data[b->spi.unit->r_spsr] & SPI2X ? 4 : 2);
}

/* HALVES when no byte is under way. */
static unsigned current_half(const board *b) {
    uint64_t half = b->spi.used ? (b->avr->cycle - b->spi.start) / half_period(b) : HALVES;
    return half < HALVES ? (unsigned)half : HALVES;
}

static unsigned current_bit(const board *b) {
    const unsigned half = current_half(b), count = half < HALVES ? half / 2 : 7;
    return control(b) & DORD ? count : 7 - count;
}

static avr_cycle_count_t end_byte(avr_t *avr, avr_cycle_count_t when, void *context) {
    board *b = context;
    (void)when;
    if (is_master(b))
        avr_raise_interrupt(avr, &b->spi.unit->spi);
    return 0;
}

static void begin_byte(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    board *b = context;
    uint8_t *status = &avr->data[b->spi.unit->r_spsr];
    (void)address;
    avr_regbit_clear(avr, b->spi.unit->spi.raised);
    if (!is_master(b))
        return;
    if (current_half(b) < HALVES) { /* the byte is lost */
        *status |= WCOL;
        return;
    }
    *status &= (uint8_t)~WCOL;
    b->spi.sent = value;
    b->spi.start = avr->cycle;
    b->spi.used = true;
    avr_cycle_timer_register(avr, HALVES * half_period(b) + 1, end_byte, b);
}

static uint8_t read_byte(avr_t *avr, avr_io_addr_t address, void *context) {
    board *b = context;
    (void)address;
    avr_regbit_clear(avr, b->spi.unit->spi.raised);
    return b->spi.received;
}

void connect_spi(board *b, avr_spi_t *unit) {
    char part[32];
    snprintf(part, sizeof part, " %s ", b->avr->mmcu);
    size_t i = 0;
    while (i < sizeof PINS / sizeof *PINS && !strstr(PINS[i].parts, part))
        i++;
    if (i == sizeof PINS / sizeof *PINS) {
        warn_when_used(unit->io.irq + SPI_IRQ_OUTPUT, "the SPI unit");
        return;
    }
    b->spi = (spi_master){.unit = unit,
                          .port = find_port(b, 'B'),
                          .sck = PINS[i].sck,
                          .mosi = PINS[i].mosi,
                          .miso = PINS[i].miso};
    const unsigned data = AVR_DATA_TO_IO(unit->r_spdr);
    b->avr->io[data].w.c = begin_byte;
    b->avr->io[data].r.c = read_byte;
    b->avr->io[data].w.param = b->avr->io[data].r.param = b;
}

bool spi_overrides(const board *b, avr_pin pin, bool *level) {
    const spi_master *spi = &b->spi;
    if (pin.port != spi->port || !is_on(b))
        return false;
    if (!avr_regbit_get(b->avr, spi->unit->mstr)) /* a slave's are inputs */
        return pin.bit == spi->sck || pin.bit == spi->mosi;
    const unsigned half = current_half(b), late = (control(b) & CPHA) != 0;
    if (pin.bit == spi->sck)
        *level = (half < HALVES && half % 2 != late) != ((control(b) & CPOL) != 0);
    else if (pin.bit == spi->mosi)
        *level = spi->sent >> current_bit(b) & 1;
    return pin.bit == spi->sck || pin.bit == spi->mosi || pin.bit == spi->miso;
}

/* In either phase, a bit is taken in the middle of its period. */
void spi_listen(board *b) {
    spi_master *spi = &b->spi;
    if (!spi->used || current_half(b) == HALVES || current_half(b) % 2)
        return;
    const unsigned bit = current_bit(b), level = b->avr->data[spi->port->r_pin] >> spi->miso & 1;
    spi->received = (uint8_t)((spi->received & ~(1U << bit)) | level << bit);
}
