/* Newer releases of Verilator ship another FST writer, fstcpp, in place of GTKWave's. For those the
 * Makefile puts this header on the path: the part of GTKWave's interface that we use. */
#ifndef SIM_RECORD_FSTCPP_FSTAPI_H
#define SIM_RECORD_FSTCPP_FSTAPI_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef uint32_t fstHandle;

/* Ours: what GTKWave adds to the name of a variable of text. */
#define FST_TEXT_RANGE "[255:0]"

/* The numbers are the file format's. */
enum {
    FST_WR_PT_ZLIB = 0,
    FST_ST_VCD_MODULE = 0,
    FST_VD_IMPLICIT = 0,
    FST_VT_VCD_WIRE = 16,
    FST_VT_GEN_STRING = 21, /* fstcpp has no strings, so this becomes a vector of ASCII */
    FST_BL_HIER = 6         /* its hierarchy block is always the one packed with LZ4 */
};

void *fstWriterCreate(const char *path, int compress_hierarchy);
void fstWriterClose(void *writer);
void fstWriterSetPackType(void *writer, int type);
void fstWriterSetTimescale(void *writer, int exponent);
void fstWriterSetVersion(void *writer, const char *version);
void fstWriterSetScope(void *writer, int type, const char *name, const char *component);
void fstWriterSetUpscope(void *writer);
fstHandle fstWriterCreateVar(void *writer, int type, int direction, uint32_t bits, const char *name,
                             fstHandle alias);
void fstWriterEmitTimeChange(void *writer, uint64_t time);
void fstWriterEmitValueChange(void *writer, fstHandle handle, const void *bits);
void fstWriterEmitValueChange32(void *writer, fstHandle handle, uint32_t bits, uint32_t value);
void fstWriterEmitVariableLengthValueChange(void *writer, fstHandle handle, const void *text,
                                            uint32_t length);

#ifdef __cplusplus
}
#endif

#endif
