// gtkwave/fstapi.h of this folder, over the writer that Verilator ships as source.
#include "gtkwave/fstapi.h"

#include "fstcpp/fstcpp_variable_info.cpp"
#include "fstcpp/fstcpp_writer.cpp"

namespace {

constexpr uint32_t text_bytes = 32; // as in FST_TEXT_RANGE

fst::Writer &of(void *writer) {
    return *static_cast<fst::Writer *>(writer);
}

} // namespace

void *fstWriterCreate(const char *path, int /*compress_hierarchy*/) {
    return new fst::Writer(path);
}

void fstWriterClose(void *writer) {
    delete &of(writer);
}

void fstWriterSetPackType(void * /*writer*/, int /*type*/) {} // it packs with LZ4 alone

void fstWriterSetTimescale(void *writer, int exponent) {
    of(writer).setTimecale(static_cast<int8_t>(exponent));
}

void fstWriterSetVersion(void *writer, const char *version) {
    of(writer).setWriter(version);
}

void fstWriterSetScope(void *writer, int type, const char *name, const char *component) {
    of(writer).setScope(static_cast<fst::Hierarchy::ScopeType>(type), name,
                        component ? component : "");
}

void fstWriterSetUpscope(void *writer) {
    of(writer).upscope();
}

fstHandle fstWriterCreateVar(void *writer, int type, int direction, uint32_t bits, const char *name,
                             fstHandle alias) {
    bool text = type == FST_VT_GEN_STRING;
    return of(writer).createVar(static_cast<fst::Hierarchy::VarType>(text ? FST_VT_VCD_WIRE : type),
                                static_cast<fst::Hierarchy::VarDirection>(direction),
                                text ? 8 * text_bytes : bits, name, alias);
}

void fstWriterEmitTimeChange(void *writer, uint64_t time) {
    of(writer).emitTimeChange(time);
}

void fstWriterEmitValueChange(void *writer, fstHandle handle, const void *bits) {
    of(writer).emitValueChange(handle, static_cast<const char *>(bits));
}

void fstWriterEmitValueChange32(void *writer, fstHandle handle, uint32_t /*bits*/, uint32_t value) {
    of(writer).emitValueChange(handle, uint64_t{value});
}

// As Verilog packs a string: the last character lowest, and zeros in front.
void fstWriterEmitVariableLengthValueChange(void *writer, fstHandle handle, const void *text,
                                            uint32_t length) {
    uint64_t words[text_bytes / 8] = {};
    for (uint32_t i = 0; i < length && i < text_bytes; i++)
        words[i / 8] |= uint64_t{static_cast<const uint8_t *>(text)[length - 1 - i]} << i % 8 * 8;
    of(writer).emitValueChange(handle, words);
}
