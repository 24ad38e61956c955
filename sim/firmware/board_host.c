/* A PC, with the verilated chip on its pins. Standard input is the serial line.
 *
 *   usage: PROGRAM SECONDS KEYS [SETUP.vec] [the options of osdsim run]
 *
 * KEYS has a character for each tenth of a second: m is MENU, + is PLUS, and any other is neither.
 */
#include "board.h"

#include <osdsim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHIP_NAME(chip) SANYO_QUOTED(chip)

enum {
    KEY_MS = 100,
    MOST_FLAGS = 64
};

static osdsim *sim;
static double seconds;
static const char *keys;

static const uint32_t pins[] = {[SANYO_PIN_CS] = OSD_CS,
                                [SANYO_PIN_SCLK] = OSD_SCLK,
                                [SANYO_PIN_SIN] = OSD_SIN,
                                [SANYO_PIN_CS2] = OSD_CS2,
                                [SANYO_PIN_SCLK2] = OSD_SCLK2,
                                [SANYO_PIN_DOUT] = OSD_DOUT,
                                [SANYO_PIN_SCL] = OSD_SCL,
                                [SANYO_PIN_SDA] = OSD_SDA,
                                [SANYO_PIN_DAV] = SANYO_I2C ? OSD_SEPOUT : OSD_DAV};

static void set(sanyo_pin pin, bool high) {
    osdsim_set(sim, pins[pin], high);
}

static bool get(sanyo_pin pin) {
    return pin == SANYO_PIN_SDA ? !osdsim_get(sim, OSD_SDA_PULL) : osdsim_get(sim, pins[pin]);
}

static void delay(uint16_t microseconds) {
    osdsim_delay(sim, UINT64_C(1000) * microseconds);
}

const sanyo_port board_port = {set, get, delay};

bool board_running(void) {
    return osdsim_running(sim) && (double)osdsim_time(sim) < seconds * 1e9;
}

void board_reset(void) {
    osdsim_do(sim, "reset");
}

uint16_t board_milliseconds(void) {
    return (uint16_t)(osdsim_time(sim) / 1000000);
}

uint8_t board_keys(void) {
    const uint64_t now = osdsim_time(sim) / 1000000;
    if (now / KEY_MS >= strlen(keys) || now % KEY_MS >= KEY_MS / 2)
        return 0;
    return keys[now / KEY_MS] == 'm' ? KEY_MENU : keys[now / KEY_MS] == '+' ? KEY_PLUS : 0;
}

int board_receive(void) {
    return getchar();
}

void board_say(const char *text) {
    fputs(text, stderr);
}

int main(int argc, char **argv) {
    const char *flags[MOST_FLAGS] = {"--chip", CHIP_NAME(SANYO_CHIP)};
    if (argc < 3 || argc > MOST_FLAGS || !((seconds = strtod(argv[1], NULL)) > 0)) {
        fprintf(stderr, "usage: %s SECONDS KEYS [SETUP.vec] [the options of osdsim run]\n",
                argv[0]);
        return 2;
    }
    keys = argv[2];
    for (int i = 3; i < argc; i++)
        flags[i - 1] = argv[i];
    sim = osdsim_open(flags);
    firmware();
    return osdsim_close(sim);
}
