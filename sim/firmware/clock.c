/* A clock over the picture, with the VPS label of the programme and a menu. MENU steps through the
 * items and out again; PLUS changes the one that blinks. */
#include "board.h"

enum {
    CLOSED,
    HOUR,
    MINUTE,
    PICTURE,
    ITEMS
};

enum {
    MENU_ROW = 4,
    LABEL_ROW = 10,
    LOOK_MS = 10 /* between two looks at the keys, which outlasts their bounce */
};

static sanyo osd;
static uint8_t hour = 12, minute, second, item;
static bool blue;

static void two_digits(char *at, unsigned value) {
    at[0] = (char)('0' + value / 10);
    at[1] = (char)('0' + value % 10);
}

static void show_time(void) {
    char text[] = "\x0F 00:00:00";
    two_digits(text + 2, hour);
    two_digits(text + 5, minute);
    two_digits(text + 8, second);
    sanyo_print(&osd, 0, 1, text, false);
}

static void show_menu(void) {
    const char *const names[ITEMS] = {"", "Hour", "Minute",
                                      blue ? "Picture: blue " : "Picture: video"};
    if (item == CLOSED)
        sanyo_clear(&osd);
    for (uint8_t i = HOUR; item != CLOSED && i < ITEMS; i++) {
        sanyo_print(&osd, MENU_ROW + i, 3, i == item ? "\x01" : " ", false);
        sanyo_print(&osd, MENU_ROW + i, 5, names[i], i == item);
    }
    show_time();
}

/* ETS 300 231: after two bits of the network come the day, month, hour and minute. */
static void show_label(void) {
#if SANYO_THREE_WIRE || SANYO_I2C
    uint8_t b[3];
    char text[] = "VPS 00.00. 00:00";
    if (!sanyo_ready(&osd) || !sanyo_read(&osd, b, sizeof b))
        return;
    two_digits(text + 4, b[0] >> 1 & 31U);
    two_digits(text + 7, (b[0] & 1U) << 3 | b[1] >> 5);
    two_digits(text + 11, b[1] & 31U);
    two_digits(text + 14, b[2] >> 2);
    sanyo_print(&osd, LABEL_ROW, 1, text, false);
#endif
}

static void count_second(void) {
    if (++second == 60) {
        second = 0;
        minute = (uint8_t)((minute + 1) % 60);
        hour = (uint8_t)((hour + !minute) % 24);
    }
    show_time();
}

static void press(uint8_t key) {
    if (key & KEY_MENU)
        item = (uint8_t)((item + 1) % ITEMS);
    else if (item == HOUR)
        hour = (uint8_t)((hour + 1) % 24);
    else if (item == MINUTE)
        minute = (uint8_t)((minute + 1) % 60);
    else if (item == PICTURE)
        sanyo_set(&osd, SANYO_INT, blue = !blue);
    show_menu();
}

void firmware(void) {
    static const struct {
        uint16_t field;
        uint8_t value;
    } settings[] = {{SANYO_VP, 12}, {SANYO_HP, 35}, {SANYO_VS1, 1}, {SANYO_HS1, 1},
                    {SANYO_PH, 3},  {SANYO_BLK, 2}, {SANYO_BK0, 1}, {SANYO_DSPON, 1}};
    sanyo_start(&osd, &board_port);
    sanyo_standard(&osd, SANYO_PAL);
    for (unsigned i = 0; i < sizeof settings / sizeof *settings; i++)
        sanyo_set(&osd, settings[i].field, settings[i].value);
    show_time();

    uint16_t counted = board_milliseconds();
    for (uint8_t held = 0; board_running(); board_port.delay(LOOK_MS * 1000)) {
        const uint8_t keys = board_keys();
        if (keys & ~held)
            press(keys & (uint8_t)~held);
        held = keys;
        for (; (uint16_t)(board_milliseconds() - counted) >= 1000; counted += 1000)
            count_second();
        show_label();
    }
}
