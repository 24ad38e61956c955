/* The three callbacks on an ATmega328P at F_CPU, such as an Arduino Uno or Nano.
 *
 *   CS PB2 (D10)   SIN PB3 (D11)   SCLK PB5 (D13)   DAV or SEPOUT PD2
 *   CS2 PB0 (D8)   SCLK2 PB1 (D9)  DOUT PB4 (D12)   SDA PC4 (A4)   SCL PC5 (A5) */
#ifndef PORT_AVR_H
#define PORT_AVR_H

#include "sanyo.h"

#include <avr/io.h>
#include <util/delay_basic.h>

#ifndef DELAY_PERCENT
#define DELAY_PERCENT 100 /* less breaks the chip's timing, to see that reported */
#endif

#define INLINED __attribute__((always_inline)) static inline

/* An I2C line is pulled low by making it an output. */
INLINED void port_set(sanyo_pin pin, bool high) {
    static const uint8_t masks[] = {
        [SANYO_PIN_CS] = _BV(PB2),  [SANYO_PIN_SCLK] = _BV(PB5),  [SANYO_PIN_SIN] = _BV(PB3),
        [SANYO_PIN_CS2] = _BV(PB0), [SANYO_PIN_SCLK2] = _BV(PB1), [SANYO_PIN_SCL] = _BV(PC5),
        [SANYO_PIN_SDA] = _BV(PC4)};
    if (pin >= SANYO_PIN_SCL)
        DDRC = high ? DDRC & ~masks[pin] : DDRC | masks[pin];
    else
        PORTB = high ? PORTB | masks[pin] : PORTB & ~masks[pin];
}

INLINED bool port_get(sanyo_pin pin) {
    if (pin == SANYO_PIN_SDA)
        return PINC & _BV(PC4);
    return pin == SANYO_PIN_DOUT ? PINB & _BV(PB4) : PIND & _BV(PD2);
}

/* A turn of that loop takes four cycles. */
INLINED void port_delay(uint16_t microseconds) {
    const uint8_t turns = (F_CPU / 1000 * DELAY_PERCENT + 399999) / 400000;
    if (turns && microseconds)
        _delay_loop_2((uint16_t)(microseconds * turns));
}

static const sanyo_port sanyo_fixed_port = {port_set, port_get, port_delay};

#endif
