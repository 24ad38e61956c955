/* Waits for DAV, reads the VPS label pin by pin over the 3-wire port, and shows it.
 *
 *     cc label.c $(pkg-config --cflags --libs osdsim) -o label && ./label --png label.png */
#include <osdsim.h>
#include <stdio.h>

static osdsim *sim;

static unsigned read_bits(int count) {
    unsigned value = 0;
    while (count--) {
        osdsim_set(sim, OSD_SCLK2, 0);
        osdsim_delay(sim, 1000);
        value = value << 1 | (unsigned)osdsim_get(sim, OSD_DOUT);
        osdsim_set(sim, OSD_SCLK2, 1);
        osdsim_delay(sim, 1000);
    }
    return value;
}

int main(int argc, char **argv) {
    sim = osdsim_open((const char *const *)argv + (argc > 0));
    osdsim_do(sim, "video pal bars");
    osdsim_do(sim, "video vps B1 04 A0 00 00 00 00 00 C3 76 3F 41 FF");
    osdsim_do(sim, "reset");
    osdsim_do(sim, "set standard=pal VP=20 HP=40 BLK=2 DSPON=1");

    for (int us = 0; osdsim_get(sim, OSD_DAV) && us < 200000; us++)
        osdsim_delay(sim, 1000);

    osdsim_set(sim, OSD_CS2, 0);
    osdsim_delay(sim, 10000);
    read_bits(3); /* the update bit, and two of the network */
    unsigned day = read_bits(5), month = read_bits(4), hour = read_bits(5), minute = read_bits(6);
    osdsim_set(sim, OSD_CS2, 1);

    char line[64];
    snprintf(line, sizeof line, "text 0 0 \"VPS %02u.%02u. %02u:%02u\"", day, month, hour, minute);
    osdsim_do(sim, line);
    osdsim_do(sim, "wait 4 fields");
    osdsim_do(sim, "expect shows \"VPS 01.11. 22:15\"");
    return osdsim_close(sim);
}
