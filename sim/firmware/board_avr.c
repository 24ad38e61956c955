/* An ATmega328P at F_CPU, such as an Arduino Uno or Nano. Its serial line runs at 38400 baud.
 *
 *   CS PB2 (D10)   SIN PB3 (D11)   SCLK PB5 (D13)   DAV or SEPOUT PD2   MENU PD6   PLUS PD7
 *   CS2 PB0 (D8)   SCLK2 PB1 (D9)  DOUT PB4 (D12)   SDA PC4 (A4)        SCL PC5 (A5) */
#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>
#include <util/delay_basic.h>

#ifndef DELAY_PERCENT
#define DELAY_PERCENT 100 /* less breaks the chip's timing, to see that reported */
#endif

enum {
    BAUD = 38400
};

static volatile uint16_t milliseconds;
static volatile uint8_t received[256], head, tail;

static inline void put(volatile uint8_t *port, uint8_t bit, bool high) {
    if (high)
        *port |= (uint8_t)(1 << bit);
    else
        *port &= (uint8_t) ~(1 << bit);
}

__attribute__((always_inline)) static inline void set(sanyo_pin pin, bool high) {
    switch (pin) {
    case SANYO_PIN_CS:
        put(&PORTB, PB2, high);
        break;
    case SANYO_PIN_SCLK:
        put(&PORTB, PB5, high);
        break;
    case SANYO_PIN_SIN:
        put(&PORTB, PB3, high);
        break;
    case SANYO_PIN_CS2:
        put(&PORTB, PB0, high);
        break;
    case SANYO_PIN_SCLK2:
        put(&PORTB, PB1, high);
        break;
    case SANYO_PIN_SCL:
        put(&DDRC, PC5, !high);
        break;
    case SANYO_PIN_SDA:
        put(&DDRC, PC4, !high);
        break;
    default:
        break;
    }
}

static bool get(sanyo_pin pin) {
    return pin == SANYO_PIN_SDA    ? PINC & _BV(PC4)
           : pin == SANYO_PIN_DOUT ? PINB & _BV(PB4)
                                   : PIND & _BV(PD2);
}

/* A turn of that loop takes four cycles. */
static inline void delay(uint16_t microseconds) {
    const uint8_t turns = (F_CPU / 1000 * DELAY_PERCENT + 399999) / 400000;
    if (turns && microseconds)
        _delay_loop_2((uint16_t)(microseconds * turns));
}

const sanyo_port board_port = {set, get, delay};

ISR(TIMER1_COMPA_vect) {
    milliseconds++;
}

ISR(USART_RX_vect) {
    received[head++] = UDR0;
}

bool board_running(void) {
    return true;
}

uint16_t board_milliseconds(void) {
    uint16_t now = 0;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        now = milliseconds;
    }
    return now;
}

uint8_t board_keys(void) {
    return (uint8_t)~PIND >> PD6;
}

int board_receive(void) {
    return head == tail ? -1 : received[tail++];
}

void board_say(const char *text) {
    for (; *text; UDR0 = (uint8_t)*text++)
        loop_until_bit_is_set(UCSR0A, UDRE0);
}

int main(void) {
    PORTB =
        _BV(PB0) | _BV(PB1) | _BV(PB2) | _BV(PB3) | _BV(PB4) | _BV(PB5); /* idle, or pulled up */
    DDRB = _BV(PB0) | _BV(PB1) | _BV(PB2) | _BV(PB3) | _BV(PB5);
    PORTD = _BV(PD2) | _BV(PD6) | _BV(PD7);
    TCCR1B = _BV(WGM12) | _BV(CS10);
    OCR1A = F_CPU / 1000 - 1;
    TIMSK1 = _BV(OCIE1A);
    UBRR0 = F_CPU / 16 / BAUD - 1;
    UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
    sei();
    firmware();
}
