/* The processor's SPI, TWI and serial units. simavr handles them byte by byte, not on pins. */
#include "avr.h"

#include <simavr/avr_twi.h>
#include <simavr/avr_uart.h>
#include <string.h>

enum {
    DORD = 1 << 5, /* the bits of SPCR */
    CPOL = 1 << 3,
    CPHA = 1 << 2,
    SPR = 3,
    SPI2X = 1 /* of SPSR */
};

static unsigned spi_half_period(const board *b) {
    static const unsigned dividers[] = {4, 16, 64, 128};
    const uint8_t *data = b->avr->data;
    return dividers[data[b->spi->r_spcr] & SPR] / (data[b->spi->r_spsr] & SPI2X ? 4 : 2);
}

static avr_cycle_count_t end_byte(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)when;
    avr_raise_interrupt(avr, &((board *)context)->spi->spi);
    return 0;
}

/* In place of simavr's own, which takes 100 us for a byte at any clock. */
static void begin_byte(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    board *b = context;
    avr->data[address] = b->spi_byte = value;
    avr_regbit_clear(avr, b->spi->spi.raised);
    b->spi_start = avr->cycle;
    b->spi_used = true;
    avr_cycle_timer_register(avr, 16 * spi_half_period(b) + 1, end_byte, b);
}

bool spi_drives(const board *b, uint32_t pin, bool *level) {
    if (!b->spi || (pin != OSD_SCLK && pin != OSD_SIN) || !avr_regbit_get(b->avr, b->spi->spe))
        return false;
    const unsigned control = b->avr->data[b->spi->r_spcr], late = (control & CPHA) != 0;
    const uint64_t half = b->spi_used ? (b->avr->cycle - b->spi_start) / spi_half_period(b) : 16;
    const unsigned bit = half < 16 ? (unsigned)half / 2 : 7;
    if (pin == OSD_SCLK)
        *level = (half < 16 && half % 2 != late) != ((control & CPOL) != 0);
    else
        *level = b->spi_byte >> (control & DORD ? bit : 7 - bit) & 1;
    return true;
}

static void warn_of_twi(avr_irq_t *irq, uint32_t value, void *context) {
    static bool warned;
    (void)irq, (void)value, (void)context;
    if (!warned)
        fputs("osdsim-avr: warning: the TWI unit does not reach the chip; only port pins do\n",
              stderr);
    warned = true;
}

static void print_byte(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq, (void)context;
    fputc(value >= ' ' || value == '\n' ? (int)value : ' ', stderr);
}

static avr_irq_t *uart_irq(const board *b, int which) {
    return avr_io_getirq(b->avr, AVR_IOCTL_UART_GETIRQ('0'), which);
}

static void receive_more(avr_irq_t *irq, uint32_t value, void *context) {
    board *b = context;
    (void)irq, (void)value;
    b->uart_full = false;
    for (int byte = 0; b->uart && !b->uart_full && (byte = getc(b->uart)) != EOF;)
        avr_raise_irq(uart_irq(b, UART_IRQ_INPUT), (uint32_t)byte);
}

static void receive_no_more(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    ((board *)context)->uart_full = value;
}

void connect_units(board *b) {
    avr_t *avr = b->avr;
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "spi") == 0 && !b->spi) {
            b->spi = (avr_spi_t *)io;
            avr->io[AVR_DATA_TO_IO(b->spi->r_spdr)].w.c = begin_byte;
            avr->io[AVR_DATA_TO_IO(b->spi->r_spdr)].w.param = b;
        } else if (strcmp(io->kind, "twi") == 0) {
            avr_irq_register_notify(io->irq + TWI_IRQ_OUTPUT, warn_of_twi, NULL);
        }
    }
    uint32_t no_flags = 0; /* simavr would sleep in real time when the firmware polls */
    if (avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags) == 0) {
        avr_irq_register_notify(uart_irq(b, UART_IRQ_OUTPUT), print_byte, NULL);
        avr_irq_register_notify(uart_irq(b, UART_IRQ_OUT_XON), receive_more, b);
        avr_irq_register_notify(uart_irq(b, UART_IRQ_OUT_XOFF), receive_no_more, b);
    }
}
