/* libzvbi slices the source's data lines. */
#include "base/rng.h"
#include "formats/t42.h"
#include "tests/check.h"
#include "video_rig.h"

#include <libzvbi.h>
#include <unistd.h>

enum {
    VBI_LINES = 18, /* 6 to 23, and 318 to 335 */
    FIRST_CLOCK = 230,
    WIDTH = 1480,
    FILE_PACKETS = 50
};

#define VPS "vps B1 04 A0 00 00 00 00 00 0xC3 76 3F 41 FF"
static const uint8_t VPS_DATA[] = {0xB1, 4, 0xA0, 0, 0, 0, 0, 0, 0xC3, 0x76, 0x3F, 0x41, 0xFF};

static int16_t mv[PAL_FRAME];
static vbi_sliced sliced[2 * VBI_LINES];

static int slice_frame(video_source *source) {
    static uint8_t raw[2 * VBI_LINES][WIDTH];
    vbi_raw_decoder decoder;
    vbi_raw_decoder_init(&decoder);
    decoder.scanning = 625;
    decoder.sampling_format = VBI_PIXFMT_YUV420;
    decoder.sampling_rate = 27000000;
    decoder.bytes_per_line = WIDTH;
    decoder.offset = FIRST_CLOCK;
    decoder.start[0] = 6;
    decoder.start[1] = 318;
    decoder.count[0] = decoder.count[1] = VBI_LINES;
    decoder.synchronous = true;
    vbi_raw_decoder_add_services(&decoder,
                                 VBI_SLICED_TELETEXT_B | VBI_SLICED_VPS | VBI_SLICED_WSS_625, 0);
    source_render(source, mv, PAL_FRAME);
    for (int row = 0; row < 2 * VBI_LINES; row++) {
        int line = decoder.start[row / VBI_LINES] + row % VBI_LINES;
        for (int x = 0; x < WIDTH; x++)
            raw[row][x] = (uint8_t)(60 + mv[(line - 1) * PAL_LINE + FIRST_CLOCK + x] / 10);
    }
    int count = vbi_raw_decode(&decoder, raw[0], sliced);
    vbi_raw_decoder_destroy(&decoder);
    return count;
}

static void check_fixed_lines(void) {
    video_source *source = tell(source_new(), "pal; wss 2A57; packet 330 15 EA 49;" VPS);
    CHECK_EQUAL(slice_frame(source), 3);
    CHECK(sliced[0].id == VBI_SLICED_VPS && sliced[0].line == 16);
    CHECK(!memcmp(sliced[0].data, VPS_DATA, sizeof VPS_DATA));
    CHECK(sliced[1].id == VBI_SLICED_WSS_625 && sliced[1].line == 23);
    CHECK_EQUAL(sliced[1].data[0] | (sliced[1].data[1] & 0x3F) << 8, 0x2A57);
    CHECK(sliced[2].line == 330 && !memcmp(sliced[2].data, "\x15\xEA\x49  ", 5));
    CHECK_EQUAL(sliced[2].data[41], ' ');

    /* The run-in's last but one 1 peaks at 12 us, and its first 12 bits earlier. */
    const int16_t *line = mv + 329 * PAL_LINE;
    CHECK_NEAR(line[324], 0.66 * 1400, 2);
    CHECK_NEAR(line[277], 0.66 * 1400, 60);
    CHECK_EQUAL(slice_frame(tell(source, "vps off; wss off; run-in 14")), 1);
    CHECK_NEAR(line[277], 0, 60);
    CHECK_NEAR(line[285], 0.66 * 1400, 60);
    CHECK_EQUAL(slice_frame(tell(source, "run-in 16; framing E5")), 0);
    CHECK_EQUAL(slice_frame(tell(source, "framing E4")), 1);
    CHECK_EQUAL(slice_frame(tell(source, "packet off")), 0);
    source_free(source);
}

/* libzvbi does not report biphase errors, so this reads the two halves of each bit itself. */
static void check_vps_errors(void) {
    generate("pal; vps-error 5 14;" VPS, mv, PAL_FIELD);
    for (int byte = 3; byte <= 15; byte++) {
        int violations = 0;
        for (int bit = 0; bit < 8; bit++) {
            double us = 15 * 64 + 12.5 + ((byte - 1) * 8 + bit) * 0.4;
            violations +=
                (mv[lround((us + 0.1) * 27)] > 500) == (mv[lround((us + 0.3) * 27)] > 500);
        }
        CHECK_EQUAL(violations, byte == 5 || byte == 14);
    }
}

static void check_teletext_file(void) {
    uint8_t packets[FILE_PACKETS][T42_PACKET_BYTES];
    rng chance = {1};
    for (size_t i = 0; i < sizeof packets; i++)
        packets[i / T42_PACKET_BYTES][i % T42_PACKET_BYTES] = (uint8_t)rng_next(&chance);
    char command[] = "teletext /tmp/osdsim-t42-XXXXXX", *path = strchr(command, '/');
    int file = mkstemp(path);
    CHECK_EQUAL(write(file, packets, sizeof packets), sizeof packets);
    close(file);
    video_source *source = tell(tell(source_new(), "pal"), command);
    unlink(path);
    for (int frame = 0, next = 0; frame < 3; frame++) {
        int count = slice_frame(source);
        CHECK_EQUAL(count, 31);
        for (int i = 0; i < count; i++)
            CHECK(!memcmp(sliced[i].data, packets[next++ % FILE_PACKETS], T42_PACKET_BYTES));
    }
    CHECK_EQUAL(slice_frame(tell(source, "teletext off")), 0);
    source_free(source);
}

int main(void) {
    check_fixed_lines();
    check_vps_errors();
    check_teletext_file();
    return check_status();
}
