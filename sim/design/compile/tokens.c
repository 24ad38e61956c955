#include "design/compile/tokens.h"

#include <ctype.h>
#include <string.h>

static bool in_word(char c) {
    return c && (isalnum((unsigned char)c) || strchr("_$`'", c));
}

static const char *after_blanks(const char *at, bool vhdl) {
    for (;;) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (strncmp(at, vhdl ? "--" : "//", 2) == 0) {
            at += strcspn(at, "\r\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else if (*at == '"') {
            for (at++; *at && *at != '"' && *at != '\n'; at++)
                at += *at == '\\' && at[1] && !vhdl;
            at += *at != '\0';
        } else {
            return at;
        }
    }
}

token token_next(const char **at, bool vhdl) {
    token t = {after_blanks(*at, vhdl), 0};
    while (in_word(t.text[t.length]))
        t.length++;
    if (!t.length && *t.text)
        t.length = 1;
    *at = t.text + t.length;
    return t;
}

bool token_is(token t, const char *word) {
    return strncmp(t.text, word, t.length) == 0 && word[t.length] == '\0';
}

bool token_is_name(token t) {
    return isalpha((unsigned char)*t.text) || *t.text == '_';
}
