/* vbi_describe against libzvbi's decoders, on random packets laid out as the slicer gives them. */
#include "base/rng.h"
#include "tests/check.h"
#include "tv/decode.h"

#include <libzvbi.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static rng chance = {7};

static bool describes(unsigned mode, const uint8_t *bytes, size_t count, const char *part) {
    char text[200];
    vbi_describe(mode, bytes, count, text, sizeof text);
    if (!strstr(text, part))
        printf("'%s' lacks '%s'\n", text, part);
    return strstr(text, part) != NULL;
}

static void check_label(const char *name, unsigned mode, const uint8_t read[9],
                        const vbi_program_id *id) {
    char want[100];
    snprintf(want, sizeof want, "%s: network %04X, day %u, month %u, hour %u, minute %u", name,
             id->cni, VBI_PIL_DAY(id->pil), VBI_PIL_MONTH(id->pil), VBI_PIL_HOUR(id->pil),
             VBI_PIL_MINUTE(id->pil));
    CHECK(describes(mode, read, 9, want));
    CHECK(describes(2, read, 9, want));
    CHECK(describes(13 + rng_below(&chance, 3), read, 9, want));
    snprintf(want, sizeof want, "type %02X", id->pty);
    CHECK(describes(mode, read, 9, want));
}

static void check_vps(void) {
    uint8_t line[13]; /* from byte 3 */
    for (size_t i = 0; i < sizeof line; i++)
        line[i] = (uint8_t)rng_next(&chance);
    vbi_program_id id;
    CHECK(vbi_decode_vps_pdc(&id, line));
    check_label("VPS", 0,
                (uint8_t[9]){line[8], line[9], line[10], line[11], line[2], line[12], 0xFE}, &id);
}

static void check_pdc(void) {
    static const int FIRST_OF_PAIR[] = {16, 18, 20, 22, 14, 24};
    uint8_t packet[42], read[9] = {[6] = 0x0F}; /* the packet is from byte 4 */
    for (size_t i = 0; i < sizeof packet; i++)
        packet[i] = (uint8_t)vbi_ham8(rng_below(&chance, 16));
    for (int i = 0; i < 6; i++)
        read[i] = (uint8_t)vbi_rev8((unsigned)vbi_unham16p(packet + FIRST_OF_PAIR[i] - 4));
    vbi_program_id id;
    CHECK(vbi_decode_teletext_8302_pdc(&id, packet));
    check_label("PDC", 1, read, &id);
}

static void check_time(void) {
    static const int ORDER[] = {15, 16, 17, 18, 19, 20, 21, 13, 14};
    static const uint32_t DIGIT_LIMITS[] = {10, 10, 10, 10, 2, 10, 6, 10, 6, 10};
    uint8_t packet[42] = {[16 - 4] = 5 + 1}, read[13] = {0};
    for (int byte = 13; byte <= 15; byte++)
        packet[byte - 4] = (uint8_t)rng_next(&chance);
    for (int i = 0; i < 10; i++)
        packet[17 - 4 + i / 2] |=
            (uint8_t)((rng_below(&chance, DIGIT_LIMITS[i]) + 1) << (i % 2 ? 0 : 4));
    for (int i = 0; i < 9; i++)
        read[i] = (uint8_t)vbi_rev8(packet[ORDER[i] - 4]);
    unsigned network = 0;
    time_t utc = 0;
    int east = 0;
    CHECK(vbi_decode_teletext_8301_cni(&network, packet));
    CHECK(vbi_decode_teletext_8301_local_time(&utc, &east, packet));
    char date[32], want[100];
    strftime(date, sizeof date, "%F %T", gmtime(&utc));
    snprintf(want, sizeof want, "network %04X, %s UTC", network, date);
    CHECK(describes(3, read, sizeof read, want));
    snprintf(want, sizeof want, "%c%02d:%02d", east < 0 ? '-' : '+', abs(east) / 3600,
             abs(east) / 60 % 60);
    CHECK(!east || describes(3, read, sizeof read, want));
}

static void check_text_and_flags(void) {
    uint8_t read[12] = {0};
    for (int i = 0; i < 10; i++)
        read[i] = (uint8_t)vbi_rev8(vbi_par8((unsigned)"20:15\x03"
                                                       "07ab"[i]));
    CHECK(describes(8, read, 12, "status: \"20:15 07ab\""));
    read[1] ^= 1;
    CHECK(describes(7, read, 9, "header: \"2?:15 07\"; errors flagged"));
    CHECK(describes(11, read, 9, "too few bytes"));
    CHECK(describes(2, read, 6, "too few bytes"));
    CHECK(describes(3, (uint8_t[13]){0}, 13, "no valid date"));
    CHECK(describes(1, (uint8_t[]){0x01, 0xFF, 0xFF, 0xF3, 0x82, 0xFF}, 6, "(timer control)"));
    CHECK(describes(12, (uint8_t[]){0xE0, 0}, 2, "WSS: 16:9 full format"));
    CHECK(describes(12, (uint8_t[]){0x10, 0}, 2, "WSS: 4:3 full format"));
    CHECK(describes(12, (uint8_t[]){0xD0, 0}, 2, "WSS: 16:9 letterbox, centre"));
    CHECK(describes(12, (uint8_t[]){0xF0, 0}, 2, "wrong parity"));
    char small[8];
    vbi_describe(0, read, 8, small, sizeof small);
    CHECK(!strcmp(small, "VPS: ne"));
}

int main(void) {
    for (int i = 0; i < 50; i++) {
        check_vps();
        check_pdc();
        check_time();
    }
    check_text_and_flags();
    return check_status();
}
