#include "trace/json.h"

size_t utf8_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    size_t length = *c < 0xC2 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : *c < 0xF5 ? 4 : 0;
    unsigned least = *c == 0xE0 ? 0xA0 : *c == 0xF0 ? 0x90 : 0x80;
    unsigned most = *c == 0xED ? 0x9F : *c == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++, least = 0x80, most = 0xBF)
        if (c[i] < least || c[i] > most)
            return 0;
    return length;
}

void json_print_text(FILE *out, const char *text) {
    fputc('"', out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        size_t length = utf8_length((const char *)c);
        if (length) {
            fwrite(c, 1, length, out);
            c += length - 1;
        } else if (*c == '"' || *c == '\\') {
            fprintf(out, "\\%c", *c);
        } else if (*c < ' ' || *c > '~') {
            fprintf(out, "\\u%04x", *c < 0x80 ? *c : 0xFFFD);
        } else {
            fputc(*c, out);
        }
    }
    fputc('"', out);
}
