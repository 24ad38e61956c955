#include "base/words.h"

#include "lc747xx.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char separators[] = " \t\f\v,;";
static const char left_quote[] = "\xE2\x80\x9C", right_quote[] = "\xE2\x80\x9D";

/* The length of the quotation mark at `c`, straight or as a word processor curls it; else 0. */
static size_t quote_at(const char *c) {
    return *c == '"'                                                           ? 1
           : strncmp(c, left_quote, 3) == 0 || strncmp(c, right_quote, 3) == 0 ? 3
                                                                               : 0;
}

bool words_split(words *w, char *line, problem *why) {
    w->count = w->next = 0;
    w->why = why;
    for (char *c = line + strspn(line, separators); *c && *c != '#'; c += strspn(c, separators)) {
        size_t quote = quote_at(c);
        c += quote;
        w->quoted[w->count] = quote != 0;
        w->word[w->count++] = c;
        if (quote) {
            while (*c && !quote_at(c))
                c += *c == '\\' && c[1] ? 2 : 1;
            if (!*c)
                return fail(why, "the text has no closing quotation mark");
            quote = quote_at(c);
            *c = '\0';
            c += quote;
        } else {
            c += strcspn(c, " \t\f\v,;#");
            bool last = *c == '\0' || *c == '#';
            *c++ = '\0';
            if (last)
                break;
        }
    }
    return true;
}

bool take_keyword(words *w, const char *keyword) {
    bool found = words_left(w) && !w->quoted[w->next] && strcasecmp(w->word[w->next], keyword) == 0;
    w->next += found;
    return found;
}

bool take_word(words *w, const char *what, const char **word) {
    *word = words_left(w) ? w->word[w->next] : "";
    if (!words_left(w))
        return fail(w->why, "expected %s, but the line ends", what);
    w->next++;
    return true;
}

bool take_integer(words *w, const char *what, long long least, long long most, long long *value) {
    const char *word = NULL;
    *value = least;
    if (!take_word(w, what, &word))
        return false;
    int prefix = word[0] == '0' ? tolower((unsigned char)word[1]) : 0;
    const char *digits = prefix == 'b' ? word + 2 : word;
    char *end = NULL;
    errno = 0;
    long long number = strtoll(digits, &end, prefix == 'x' ? 16 : prefix == 'b' ? 2 : 10);
    if (end == digits || *end || errno || number < least || number > most)
        return fail(w->why, "expected %s, a whole number from %lld to %lld, not '%.40s'", what,
                    least, most, word);
    *value = number;
    return true;
}

bool take_real(words *w, const char *what, double least, double most, double *value) {
    const char *word = NULL;
    *value = least;
    if (!take_word(w, what, &word))
        return false;
    char *end = NULL;
    double number = strtod(word, &end);
    if (end == word || *end || !(number >= least && number <= most))
        return fail(w->why, "expected %s, a number from %g to %g, not '%.40s'", what, least, most,
                    word);
    *value = number;
    return true;
}

bool take_byte(words *w, uint8_t *byte) {
    const char *word = NULL;
    *byte = 0;
    if (!take_word(w, "a hex byte", &word))
        return false;
    bool prefixed = word[0] == '0' && tolower((unsigned char)word[1]) == 'x';
    const char *digits = word + (prefixed ? 2 : word[0] == '$');
    size_t length = strspn(digits, "0123456789abcdefABCDEF");
    if (length < 1 || length > 2 || (digits[length] && strcasecmp(digits + length, "h") != 0) ||
        w->quoted[w->next - 1])
        return fail(w->why, "bad byte '%.40s': expected one or two hex digits, 00 to FF", word);
    *byte = (uint8_t)strtoul(digits, NULL, 16);
    return true;
}

bool take_end(words *w) {
    return !words_left(w) || fail(w->why, "unexpected '%.40s' at the end", w->word[w->next]);
}

static bool scale_by_unit(words *w, const char *name, duration *time) {
    static const struct {
        const char *name;
        time_unit unit;
        double scale;
    } units[] = {{"clock", UNIT_CLOCKS, 1},
                 {"clocks", UNIT_CLOCKS, 1},
                 {"ns", UNIT_CLOCKS, OSD_CLOCK_HZ / 1e9},
                 {"us", UNIT_CLOCKS, OSD_CLOCK_HZ / 1e6},
                 {"\xC2\xB5s", UNIT_CLOCKS, OSD_CLOCK_HZ / 1e6},
                 {"\xCE\xBCs", UNIT_CLOCKS, OSD_CLOCK_HZ / 1e6},
                 {"ms", UNIT_CLOCKS, OSD_CLOCK_HZ / 1e3},
                 {"s", UNIT_CLOCKS, OSD_CLOCK_HZ},
                 {"line", UNIT_LINES, 1},
                 {"lines", UNIT_LINES, 1},
                 {"field", UNIT_FIELDS, 1},
                 {"fields", UNIT_FIELDS, 1},
                 {"frame", UNIT_FIELDS, 2},
                 {"frames", UNIT_FIELDS, 2}};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcasecmp(name, units[i].name) == 0) {
            time->amount *= units[i].scale;
            time->unit = units[i].unit;
            return true;
        }
    return fail(w->why, "unknown unit '%.40s': use clocks, ns, us, ms, s, lines or fields%s", name,
                isdigit((unsigned char)*name) ? ", and a point for decimals" : "");
}

bool take_unit(words *w, duration *time) {
    const char *unit = NULL;
    *time = (duration){1, UNIT_CLOCKS};
    return take_word(w, "a unit", &unit) && scale_by_unit(w, unit, time);
}

bool take_duration(words *w, duration *time) {
    const char *word = NULL;
    *time = (duration){0, UNIT_CLOCKS};
    if (!take_word(w, "a duration", &word))
        return false;
    char *end = NULL;
    double amount = strtod(word, &end);
    if (end == word || !(amount >= 0 && amount < 1e30))
        return fail(w->why, "expected a duration such as '2 fields', not '%.40s'", word);
    time->amount = amount;
    const char *unit = end;
    return (*unit || take_word(w, "a unit: us, ms, lines or fields", &unit)) &&
           scale_by_unit(w, unit, time);
}
