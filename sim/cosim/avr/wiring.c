/* The wires between the processor and the chip, and the buttons. */
#include "avr.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define PRESS_NANOSECONDS UINT64_C(50000000)

static const char SEPARATORS[] = ",; \t\r\n";

static const struct {
    const char *name;
    direction way;
    uint32_t pin;
} PINS[] = {{"RST", TO_CHIP, OSD_RST},         {"CS", TO_CHIP, OSD_CS},
            {"SCLK", TO_CHIP, OSD_SCLK},       {"SIN", TO_CHIP, OSD_SIN},
            {"MUTE", TO_CHIP, OSD_MUTE},       {"SEPIN", TO_CHIP, OSD_SEPIN},
            {"CTRL2", TO_CHIP, OSD_CTRL2},     {"CS2", TO_CHIP, OSD_CS2},
            {"SCLK2", TO_CHIP, OSD_SCLK2},     {"SCL", TO_CHIP, OSD_SCL},
            {"SDA", BOTH_WAYS, OSD_SDA},       {"DAV", FROM_CHIP, OSD_DAV},
            {"DOUT", FROM_CHIP, OSD_DOUT},     {"SYNCJDG", FROM_CHIP, OSD_SYNCJDG},
            {"SEPOUT", FROM_CHIP, OSD_SEPOUT}, {NULL, TO_CHIP, 0}};

avr_ioport_t *find_port(const board *b, char letter) {
    for (avr_io_t *io = b->avr->io_port; io; io = io->next)
        if (strcmp(io->kind, "port") == 0 && ((avr_ioport_t *)io)->name == letter)
            return (avr_ioport_t *)io;
    return NULL;
}

/* Such as "PB2". */
static bool find_pin(const board *b, const char *name, avr_pin *pin) {
    bool shaped = toupper(*name) == 'P' && name[1] && name[2] >= '0' && name[2] <= '7' && !name[3];
    avr_ioport_t *port = shaped ? find_port(b, (char)toupper(name[1])) : NULL;
    if (port) {
        *pin = (avr_pin){port, (unsigned)(name[2] - '0')};
        return true;
    }
    return refuse("osdsim-avr: '%s' is no pin of the %s; write one as PB2", name, b->avr->mmcu);
}

static bool connect_pin(board *b, const char *name, const char *place) {
    size_t i = 0;
    while (PINS[i].name && strcasecmp(PINS[i].name, name) != 0)
        i++;
    if (!PINS[i].name || !place)
        return refuse(
            "osdsim-avr: --pins takes pairs such as CS=PB2, not '%s'; the chip's pins are "
            "RST CS SCLK SIN MUTE SEPIN CTRL2 CS2 SCLK2 SCL SDA DAV DOUT SYNCJDG SEPOUT",
            name);
    for (const wire *w = b->wires; w < b->wires + b->wire_count; w++)
        if (w->pin == PINS[i].pin && w->way == PINS[i].way)
            return refuse("osdsim-avr: --pins names %s twice", PINS[i].name);
    wire *w = &b->wires[b->wire_count++];
    *w = (wire){.way = PINS[i].way, .pin = PINS[i].pin, .level = OSD_IDLE & PINS[i].pin};
    return find_pin(b, place, &w->at);
}

bool connect_pins(board *b, char *map) {
    for (char *pair = NULL; (pair = strtok_r(map, SEPARATORS, &map));) {
        const char *name = strsep(&pair, "=");
        if (!connect_pin(b, name, pair))
            return false;
    }
    return b->wire_count || refuse("osdsim-avr: --pins names no pin");
}

bool plan_presses(board *b, char *list) {
    for (char *item = NULL; (item = strtok_r(list, SEPARATORS, &list));) {
        const char *name = strsep(&item, "@");
        char *end = NULL;
        double seconds = item ? strtod(item, &end) : -1;
        if (!(seconds >= 0 && seconds < 1e6) || end == item || *end ||
            b->press_count == MAX_PRESSES)
            return refuse("osdsim-avr: --press takes up to %d times in seconds, such as PD6@0.5",
                          MAX_PRESSES);
        press *p = &b->presses[b->press_count++];
        p->nanoseconds = (uint64_t)(seconds * 1e9);
        if (!find_pin(b, name, &p->at))
            return false;
    }
    return true;
}

static bool bit_of(const board *b, avr_io_addr_t address, avr_pin pin) {
    return b->avr->data[address] >> pin.bit & 1;
}

/* As an outside pull, which simavr's own pull-ups then leave alone. */
static void drive(const board *b, avr_pin pin, bool level) {
    avr_ioport_t *port = pin.port;
    const unsigned mask = 1U << pin.bit, value = level ? mask : 0;
    port->external.pull_mask |= (uint8_t)mask;
    port->external.pull_value = (uint8_t)((port->external.pull_value & ~mask) | value);
    if (!bit_of(b, port->r_ddr, pin) && bit_of(b, port->r_pin, pin) != level) {
        avr_raise_irq(port->io.irq + pin.bit, level);
        b->avr->data[port->r_pin] = (uint8_t)((b->avr->data[port->r_pin] & ~mask) | value);
    }
}

/* A line that nobody drives rests at its idle level. */
static void tell_chip(board *b, wire *w) {
    bool level = OSD_IDLE & w->pin;
    if (bit_of(b, w->at.port->r_ddr, w->at) && !spi_overrides(b, w->at, &level))
        level = bit_of(b, w->at.port->r_port, w->at);
    if (level != w->level)
        osdsim_set(b->sim, w->pin, w->level = level);
}

static bool is_pressed(const board *b, avr_pin pin) {
    const uint64_t now = osdsim_time(b->sim);
    for (const press *p = b->presses; p < b->presses + b->press_count; p++)
        if (p->at.port == pin.port && p->at.bit == pin.bit &&
            now - p->nanoseconds < PRESS_NANOSECONDS)
            return true;
    return false;
}

void exchange_pins(board *b) {
    for (wire *w = b->wires; w < b->wires + b->wire_count; w++) {
        if (w->way != FROM_CHIP)
            tell_chip(b, w);
        if (w->way == BOTH_WAYS)
            drive(b, w->at, !osdsim_get(b->sim, OSD_SDA_PULL));
        else if (w->way == FROM_CHIP)
            drive(b, w->at, osdsim_get(b->sim, w->pin));
        else
            drive(b, w->at, OSD_IDLE & w->pin);
    }
    spi_listen(b);
    if (b->avr->cycle % 64 < 4) /* no instruction is longer, and a finger is slow */
        for (const press *p = b->presses; p < b->presses + b->press_count; p++)
            drive(b, p->at, !is_pressed(b, p->at));
}
