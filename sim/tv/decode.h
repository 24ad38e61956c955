/* Explains the bytes that a host reads from the slicer. */
#ifndef SIM_TV_DECODE_H
#define SIM_TV_DECODE_H

#include <stddef.h>
#include <stdint.h>

/* Writes one line without a newline, cut to `size`, such as
 * "VPS: network 0DC1, day 1, month 11, hour 1, minute 15, type FF". `vpm_mode` is VPM3..0. */
void vbi_describe(unsigned vpm_mode, const uint8_t *bytes, size_t count, char *text, size_t size);

#endif
