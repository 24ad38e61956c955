#include "formats/capture/saleae.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    WORDS_BYTES = 128
};

static const char all_analysers[] = "Decoded Protocol Result";

static bool has(const table *t, const char *name) {
    return table_column(t, name) != NO_COLUMN;
}

/* A table of levels may have a channel called MOSI too, but then it also has a clock. */
bool decoded_starts(const table *t) {
    static const char *const known[] = {
        "name", "type", "start_time", "duration", "Time [s]", "Time[s]",    "mosi",   "miso",
        "data", "read", "ack",        "address",  "error",    "Read/Write", "ACK/NAK"};
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        count += has(t, known[i]);
    bool bytes = has(t, "mosi") || has(t, "miso") || has(t, "address");
    return has(t, "Packet ID") || has(t, all_analysers) || (bytes && count == t->header.count) ||
           (bytes + has(t, "type") + has(t, "duration") +
                (has(t, "name") && has(t, "start_time")) >=
            2);
}

static int either_column(const table *t, const char *name, const char *other) {
    return table_column(t, has(t, name) ? name : other);
}

bool saleae_find_columns(table *t, saleae_columns *columns) {
    *columns = (saleae_columns){.time = table_time_column(t),
                                .name = either_column(t, "name", "Analyzer Name"),
                                .type = table_column(t, "type"),
                                .packet = table_column(t, "Packet ID"),
                                .mosi = table_column(t, "mosi"),
                                .address = table_column(t, "address"),
                                .data = table_column(t, "data"),
                                .read = either_column(t, "read", "Read/Write"),
                                .ack = either_column(t, "ack", "ACK/NAK"),
                                .words = table_column(t, all_analysers)};
    return has(t, "mosi") || has(t, "address") || has(t, all_analysers) ||
           TABLE_FAIL(t, "a Saleae analyser's table, but not of SPI or I2C: it needs a MOSI or an "
                         "address column");
}

static const char *cell(const table *t, int column) {
    return table_cell(&t->row, column);
}

static bool starts(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* "0x12 + ACK", "0x12 + NAK" or "0x12 + Missing ACK/NAK": where that ending starts, or NULL. */
static const char *acknowledge_in(const char *words) {
    const char *plus = strrchr(words, '+');
    return plus && (starts(plus, "+ ACK") || starts(plus, "+ NAK") || starts(plus, "+ Missing"))
               ? plus
               : NULL;
}

static row_kind kind_of_words(const char *words) {
    if (starts(words, "MOSI:"))
        return ROW_SERIAL;
    if (!acknowledge_in(words))
        return ROW_OTHER;
    return starts(words, "Setup ") ? ROW_ADDRESS : ROW_DATA;
}

static row_kind kind_of_type(const char *type) {
    static const struct {
        const char *type;
        row_kind kind;
    } types[] = {{"enable", ROW_ENABLE},   {"disable", ROW_DISABLE}, {"result", ROW_SERIAL},
                 {"start", ROW_CONDITION}, {"stop", ROW_CONDITION},  {"address", ROW_ADDRESS},
                 {"data", ROW_DATA}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strcasecmp(type, types[i].type) == 0)
            return types[i].kind;
    return ROW_OTHER;
}

static row_kind kind_of_cells(const table *t, const saleae_columns *columns) {
    if (*cell(t, columns->mosi))
        return ROW_SERIAL;
    if (*cell(t, columns->address))
        return has(t, "Read/Write") || *cell(t, columns->data) ? ROW_ADDRESSED_DATA : ROW_ADDRESS;
    return *cell(t, columns->data) ? ROW_DATA : ROW_BOUNDARY;
}

row_kind saleae_kind(const table *t, const saleae_columns *columns) {
    if (columns->words != NO_COLUMN)
        return kind_of_words(cell(t, columns->words));
    if (columns->packet != NO_COLUMN)
        return columns->mosi == NO_COLUMN ? ROW_ADDRESSED_DATA : ROW_SERIAL;
    row_kind kind = columns->type == NO_COLUMN ? kind_of_cells(t, columns)
                                               : kind_of_type(cell(t, columns->type));
    /* Other analysers have "data" rows too. */
    return kind == ROW_DATA && columns->ack != NO_COLUMN && !*cell(t, columns->ack) ? ROW_OTHER
                                                                                    : kind;
}

/* Logic writes 0x1F, 0b00011111, 31, or a character with one of these after it in brackets. */
static bool read_byte(const table *t, const char *text, uint8_t *byte) {
    const char *bracket = strrchr(text, '(');
    const char *digits = bracket ? bracket + 1 : text;
    int mark = digits[0] == '0' ? tolower((unsigned char)digits[1]) : 0;
    int base = mark == 'x' ? 16 : mark == 'b' ? 2 : 10;
    char *end = NULL;
    digits += base == 10 ? 0 : 2;
    unsigned long value = strtoul(digits, &end, base);
    *byte = (uint8_t)value;
    /* A leading zero is hex without its 0x, which must not pass for decimal. */
    bool bare_hex = base == 10 && mark && isxdigit(mark);
    if (!isxdigit((unsigned char)*digits) || *end != (bracket ? ')' : '\0') || value > UINT8_MAX ||
        bare_hex)
        return TABLE_FAIL(t,
                          "'%.40s' is not a byte such as 0x1F: the row is cut, or the export was "
                          "not of 8-bit words in hexadecimal",
                          text);
    return base != 16 || end - digits > 1 || t->lines->terminated ||
           TABLE_FAIL(t, "the file is cut short, inside '%s'", text);
}

/* Logic 2 writes 7 address bits. Logic 1 may write all 8, which shows when the top one is set or
 * when the byte is this chip's own. */
static bool read_address(const table *t, const char *text, bool read, uint8_t *byte) {
    if (!read_byte(t, text, byte))
        return false;
    if (*byte < 0x7C)
        *byte = (uint8_t)(*byte << 1);
    *byte |= read;
    return true;
}

/* The text from `start` up to `end`, without the punctuation that Logic 1 puts after a byte. */
static const char *between(char text[WORDS_BYTES], const char *start, const char *end) {
    size_t length = end && end >= start ? (size_t)(end - start) : strlen(start);
    while (length && strchr(" ;]", start[length - 1]))
        length--;
    snprintf(text, WORDS_BYTES, "%.*s", (int)length, start);
    return trim_text(text);
}

/* "MOSI: 0x80;  MISO: 0x00", "Setup Write to [0x7C] + ACK" or "0xF5 + ACK". */
static bool bytes_in_words(const table *t, const char *words, row_kind kind, row_bytes *bytes) {
    char text[WORDS_BYTES];
    if (kind == ROW_SERIAL)
        return read_byte(t, between(text, words + strlen("MOSI:"), strstr(words, "MISO:")),
                         &bytes->value);
    const char *end = acknowledge_in(words), *bracket = strchr(words, '[');
    bytes->refused = !end || !starts(end, "+ ACK");
    if (kind == ROW_DATA)
        return read_byte(t, between(text, words, end), &bytes->value);
    return read_address(t, between(text, bracket ? bracket + 1 : words, end),
                        starts(words, "Setup Read"), &bytes->address);
}

bool saleae_bytes(const table *t, const saleae_columns *columns, row_kind kind, row_bytes *bytes) {
    const char *ack = cell(t, columns->ack), *read = cell(t, columns->read);
    bool addressed = kind == ROW_ADDRESS || kind == ROW_ADDRESSED_DATA;
    int value = kind == ROW_SERIAL ? columns->mosi : columns->data;
    *bytes = (row_bytes){.has_value = kind == ROW_ADDRESSED_DATA ? *cell(t, value) : !addressed,
                         .refused = cell_level(ack) == 0 || strstr(ack, "NAK")};
    if (columns->words != NO_COLUMN)
        return bytes_in_words(t, cell(t, columns->words), kind, bytes);
    if (bytes->has_value && value == NO_COLUMN)
        return TABLE_FAIL(t, "the table needs its %s column", kind == ROW_SERIAL ? "MOSI" : "data");
    if (addressed && columns->address == NO_COLUMN)
        return TABLE_FAIL(t, "the table needs its address column");
    return (!addressed || read_address(t, cell(t, columns->address),
                                       cell_level(read) == 1 || strcasecmp(read, "read") == 0,
                                       &bytes->address)) &&
           (!bytes->has_value || read_byte(t, cell(t, value), &bytes->value));
}
