/* The command line, and the loop that keeps the processor and the chip at the same time. */
#include "avr.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: osdsim-avr FIRMWARE.elf --pins MAP [SETUP.vec] [OPTIONS] [the options of osdsim "
    "run]\n\n"
    "  --pins MAP        such as CS=PB2,SCLK=PB5,SIN=PB3\n"
    "  --for SECONDS     how long to run (1)\n"
    "  --hz N            the processor's clock (16000000)\n"
    "  --mcu NAME        the processor, in place of the one that the file names\n"
    "  --press LIST      holds pins low for 50 ms, as in PD6@0.2,PD7@0.5\n"
    "  --uart FILE       what the serial port receives; what it sends is printed\n"
    "  --then STATEMENT  runs at the end, as in 'expect shows \"MENU\"'";

enum {
    PINS,
    FOR,
    HZ,
    MCU,
    PRESS,
    UART,
    THEN,
    OWN_FLAGS,
    WAKE_CYCLES = 16 /* a sleeping processor sees the pins this often */
};
static const char *const NAMES[OWN_FLAGS] = {"--pins",  "--for",  "--hz",  "--mcu",
                                             "--press", "--uart", "--then"};

static volatile sig_atomic_t interrupted;

bool refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    return false;
}

/* Leaves the other words in `words`, for the library. */
static bool take_own_flags(char **words, char *values[OWN_FLAGS]) {
    char **kept = words;
    for (; *words; words++) {
        size_t i = 0, length = strcspn(*words, "=");
        while (i < OWN_FLAGS &&
               (strlen(NAMES[i]) != length || memcmp(NAMES[i], *words, length) != 0))
            i++;
        if (i == OWN_FLAGS)
            *kept++ = *words;
        else if (!(values[i] = (*words)[length] ? *words + length + 1 : *++words))
            return refuse("osdsim-avr: %s needs a value", NAMES[i]);
    }
    *kept = NULL;
    return values[PINS] || refuse("osdsim-avr: --pins must say how the chip is wired\n%s", USAGE);
}

static bool read_number(char *const values[], int flag, double least, double most, double *number) {
    char *end = NULL;
    if (!values[flag])
        return true;
    *number = strtod(values[flag], &end);
    return (*number >= least && *number <= most && !*end) ||
           refuse("osdsim-avr: %s takes a number from %.10g to %.10g, not '%s'", NAMES[flag], least,
                  most, values[flag]);
}

static void stay_awake(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr, (void)cycles;
}

static avr_cycle_count_t wake(avr_t *avr, avr_cycle_count_t when, void *context) {
    (void)avr, (void)context;
    return when + WAKE_CYCLES;
}

static void on_signal(int number) {
    interrupted = number;
}

static void run(board *b, double seconds) {
    avr_t *avr = b->avr;
    const double nanoseconds = 1e9 / avr->frequency;
    const avr_cycle_count_t end = (avr_cycle_count_t)(seconds * avr->frequency);
    avr->sleep = stay_awake;
    avr_cycle_timer_register(avr, WAKE_CYCLES, wake, NULL);
    for (uint64_t passed = 0; avr->cycle < end && osdsim_running(b->sim) && !interrupted;) {
        avr_cycle_count_t cycle = avr->cycle;
        const avr_flashaddr_t address = avr->pc;
        int state = avr_run(avr);
        if (state == cpu_Crashed) {
            char cause[64];
            snprintf(cause, sizeof cause, "the firmware crashed at address 0x%X", address);
            osdsim_fail(b->sim, cause);
            return;
        }
        /* The pins change as an instruction ends; the SPI unit's change on any cycle. */
        const avr_cycle_count_t reached = state == cpu_Done ? end : avr->cycle;
        do {
            avr->cycle = cycle =
                b->spi.used && state != cpu_Done && cycle < reached ? cycle + 1 : reached;
            uint64_t now = (uint64_t)((double)cycle * nanoseconds);
            osdsim_delay(b->sim, now - passed);
            passed = now;
            exchange_pins(b);
        } while (cycle < reached);
    }
}

int main(int argc, char **argv) {
    static board b;
    char *values[OWN_FLAGS] = {0};
    double seconds = 1, hz = 0;
    if (argc > 1 && (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0))
        return puts(USAGE) < 0;
    if ((argc < 2 || argv[1][0] == '-') && !refuse("%s", USAGE))
        return 2;
    if (!take_own_flags(argv + 2, values) || !read_number(values, FOR, 1e-6, 3600, &seconds) ||
        !read_number(values, HZ, 1e4, 1e8, &hz) ||
        !(b.avr = load_firmware(argv[1], values[MCU], (uint32_t)hz)) ||
        !connect_pins(&b, values[PINS]) || (values[PRESS] && !plan_presses(&b, values[PRESS])) ||
        (values[UART] && !(b.uart = fopen(values[UART], "rb")) &&
         !refuse("%s: cannot read: %s", values[UART], strerror(errno))) ||
        !connect_units(&b))
        return 2;
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);

    b.sim = osdsim_open((const char *const *)argv + 2);
    osdsim_input(b.sim, argv[1]);
    if (values[UART])
        osdsim_input(b.sim, values[UART]);
    run(&b, seconds);
    if (interrupted && !refuse("osdsim-avr: interrupted; no file was changed"))
        return 128 + interrupted;
    if (b.uart && !b.receiver)
        fputs("osdsim-avr: warning: no receiver was turned on, so --uart reached nothing\n",
              stderr);
    if (values[THEN])
        osdsim_do(b.sim, values[THEN]);
    return osdsim_close(b.sim);
}
