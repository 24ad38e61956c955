/* The processor's serial ports, and the units that simavr does not bring to pins. */
#include "avr.h"

#include <simavr/avr_twi.h>
#include <string.h>

enum {
    SYNCHRONOUS = 1 << 6, /* UMSEL of UCSRC, also set for the SPI mode */
    USICR = 0x2D
};

static void warn(avr_irq_t *irq, uint32_t value, void *unit) {
    static const void *warned;
    (void)irq, (void)value;
    if (warned != unit)
        fprintf(stderr, "osdsim-avr: warning: %s does not reach the chip; only port pins do\n",
                (const char *)unit);
    warned = unit;
}

void warn_when_used(avr_irq_t *irq, const char *unit) {
    avr_irq_register_notify(irq, warn, (void *)unit);
}

static void print_byte(avr_irq_t *irq, uint32_t value, void *context) {
    const avr_uart_t *port = context;
    if (port->r_ucsrc && port->io.avr->data[port->r_ucsrc] & SYNCHRONOUS)
        warn(irq, value, "a USART in SPI or synchronous mode");
    else
        fputc(value >= ' ' || value == '\n' ? (int)value : ' ', stderr);
}

/* The file goes to the lowest port whose receiver is on. If a lower one comes on, it starts over.
 */
static void receive_more(avr_irq_t *irq, uint32_t value, void *context) {
    board *b = context;
    avr_uart_t *port = NULL;
    (void)value;
    for (avr_io_t *io = b->avr->io_port; io; io = io->next)
        if (io->irq + UART_IRQ_OUT_XON == irq && strcmp(io->kind, "uart") == 0)
            port = (avr_uart_t *)io;
    if (!port || !avr_regbit_get(b->avr, port->rxen) ||
        (b->receiver && port->name > b->receiver->name))
        return;
    if (b->receiver && port != b->receiver) {
        b->receiver->input.read = b->receiver->input.write;
        fseek(b->uart, 0, SEEK_SET);
    }
    b->receiver = port;
    const avr_irq_t *full = port->io.irq + UART_IRQ_OUT_XOFF;
    for (int byte = 0; !full->value && (byte = getc(b->uart)) != EOF;)
        avr_raise_irq(port->io.irq + UART_IRQ_INPUT, (uint32_t)byte);
}

static void connect_uart(board *b, avr_uart_t *port) {
    port->flags = 0; /* simavr would sleep in real time when the firmware polls */
    avr_irq_register_notify(port->io.irq + UART_IRQ_OUTPUT, print_byte, port);
    if (b->uart)
        avr_irq_register_notify(port->io.irq + UART_IRQ_OUT_XON, receive_more, b);
}

/* simavr has no such unit, so its control register is watched. */
static void watch_usi(avr_t *avr) {
    if (strncmp(avr->mmcu, "attiny", strlen("attiny")) == 0 && strcmp(avr->mmcu, "attiny13") != 0)
        warn_when_used(avr_iomem_getirq(avr, USICR, NULL, AVR_IOMEM_IRQ_ALL), "the USI");
}

bool connect_units(board *b) {
    bool has_uart = false;
    for (avr_io_t *io = b->avr->io_port; io; io = io->next)
        if (strcmp(io->kind, "spi") == 0) {
            connect_spi(b, (avr_spi_t *)io);
        } else if (strcmp(io->kind, "twi") == 0) {
            warn_when_used(io->irq + TWI_IRQ_OUTPUT, "the TWI unit");
        } else if (strcmp(io->kind, "uart") == 0) {
            connect_uart(b, (avr_uart_t *)io);
            has_uart = true;
        }
    watch_usi(b->avr);
    return has_uart || !b->uart ||
           refuse("osdsim-avr: --uart needs a serial port, and the %s has none", b->avr->mmcu);
}
