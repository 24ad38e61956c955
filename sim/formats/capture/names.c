#include "formats/capture/names.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_ALIASES = 9
};

const char *const role_names[ROLE_COUNT] = {"CS", "SCLK", "SIN", "SCL", "SDA", "RST"};

/* The likeliest first. Any logic may have the vague ones. */
static const struct {
    const char *telling[MAX_ALIASES], *vague[MAX_ALIASES];
} aliases[ROLE_COUNT] = {
    [ROLE_CS] = {{"cs", "cs1", "ncs", "csn", "csb", "ss", "nss", "ssel"},
                 {"ce", "enable", "load", "select"}},
    [ROLE_SCLK] = {{"sclk", "sclk1", "sck"}, {"clk", "clock"}},
    [ROLE_SIN] = {{"sin", "sin1", "mosi", "copi", "sdi", "si"}, {"din", "data"}},
    [ROLE_SCL] = {.telling = {"scl"}},
    [ROLE_SDA] = {.telling = {"sda"}},
    [ROLE_RST] = {.vague = {"rst", "nrst", "rstn", "reset", "nreset"}},
};

static const char *skip_marks(const char *text) {
    while (*text && !isalnum((unsigned char)*text))
        text++;
    return text;
}

/* "Channel_3" is "channel 3", and "CS#" is "cs". */
static bool same_letters(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_marks(a);
        b = skip_marks(b);
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b;
    }
}

/* "OSD_CS" has the word "cs". */
static bool has_word(const char *name, const char *word) {
    size_t length = strlen(word);
    for (const char *at = name; *at; at++)
        if ((at == name || !isalnum((unsigned char)at[-1])) && strncasecmp(at, word, length) == 0 &&
            !isalnum((unsigned char)at[length]))
            return true;
    return false;
}

/* Outer scopes may be left out, and so may a unit, as in "CH1(V)". */
int name_likeness(const channel_name *name, const char *given) {
    enum {
        NONE,
        WITHOUT_UNIT,
        SAME_LETTERS,
        SAME_TEXT
    };
    const char *leaf = name->path + name->leaf;
    size_t length = strlen(given);
    int best =
        strncasecmp(leaf, given, length) == 0 && leaf[length + strspn(leaf + length, " ")] == '('
            ? WITHOUT_UNIT
            : NONE;
    for (const char *at = name->path; at <= leaf; at++) {
        if (at != name->path && at[-1] != '.')
            continue;
        if (strcmp(at, given) == 0)
            return SAME_TEXT;
        if (same_letters(at, given))
            best = SAME_LETTERS;
    }
    return best;
}

static int likelihood_among(const char *leaf, const char *const list[MAX_ALIASES], int least) {
    for (int i = 0; list[i]; i++) {
        bool whole = same_letters(leaf, list[i]);
        if (whole || has_word(leaf, list[i]))
            return least + 2 * (MAX_ALIASES - i) + whole;
    }
    return 0;
}

int role_likelihood(const char *leaf, role r) {
    int telling = likelihood_among(leaf, aliases[r].telling, TELLING_NAME);
    return telling ? telling : likelihood_among(leaf, aliases[r].vague, 0);
}
