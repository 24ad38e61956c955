/* What a row means in Saleae's exports of an SPI or I2C analyser. There are three kinds: a row for
 * each byte with its "Packet ID"; Logic 2's data table, whose "type" column also has rows for the
 * ends of a frame; and Logic 1's table of all analysers, in words. Any column may be switched off.
 */
#ifndef SIM_FORMATS_CAPTURE_SALEAE_H
#define SIM_FORMATS_CAPTURE_SALEAE_H

#include "formats/capture/table.h"

typedef struct {
    int time, name, type, packet, mosi, address, data, read, ack, words;
} saleae_columns;

typedef enum {
    ROW_OTHER,
    ROW_ENABLE,
    ROW_DISABLE,
    ROW_BOUNDARY,  /* one of those two, or the next, in a table without types */
    ROW_CONDITION, /* START or STOP */
    ROW_SERIAL,
    ROW_ADDRESS,
    ROW_DATA,
    ROW_ADDRESSED_DATA /* with its address again, and perhaps no data */
} row_kind;

typedef struct {
    uint8_t address, value;
    bool has_value, refused;
} row_bytes;

/* By the header. Fails if the columns hold no bus. */
bool saleae_find_columns(table *t, saleae_columns *columns);
row_kind saleae_kind(const table *t, const saleae_columns *columns);
bool saleae_bytes(const table *t, const saleae_columns *columns, row_kind kind, row_bytes *bytes);

#endif
