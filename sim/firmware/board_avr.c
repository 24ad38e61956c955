/* An ATmega328P, wired as in port_avr.h, with MENU from PD6 and PLUS from PD7 to ground. PD4 pulls
 * RST low, against a pull-up of 10 kilohms. Its serial
 * line runs at 38400 baud. */
#include "board.h"
#include "port_avr.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

enum {
    BAUD = 38400
};

static volatile uint16_t milliseconds;
static volatile uint8_t received[256], head, tail;

const sanyo_port board_port = {port_set, port_get, port_delay};

ISR(TIMER1_COMPA_vect) {
    milliseconds++;
}

ISR(USART_RX_vect) {
    received[head++] = UDR0;
}

bool board_running(void) {
    return true;
}

void board_reset(void) {
    DDRD |= _BV(PD4);
    port_delay(10);
    DDRD &= ~_BV(PD4);
    port_delay(100); /* for the pull-up */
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
