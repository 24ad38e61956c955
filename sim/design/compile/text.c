#include "design/compile/text.h"

#include <stdlib.h>
#include <string.h>

static GMatchInfo *first_match(const char *pattern, const char *text) {
    g_autoptr(GRegex) regex =
        g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE | G_REGEX_NEWLINE_ANYCRLF, 0, NULL);
    GMatchInfo *match = NULL;
    g_regex_match(regex, text, 0, &match);
    return match;
}

GStrv match_groups(const char *pattern, const char *text) {
    g_autoptr(GMatchInfo) match = first_match(pattern, text);
    return g_match_info_matches(match) ? g_match_info_fetch_all(match) : NULL;
}

GStrv match_all(const char *pattern, const char *text) {
    GPtrArray *found = g_ptr_array_new();
    g_autoptr(GMatchInfo) match = first_match(pattern, text);
    for (; g_match_info_matches(match); g_match_info_next(match, NULL))
        g_ptr_array_add(found, g_match_info_fetch(match, 1));
    g_ptr_array_add(found, NULL);
    return (GStrv)g_ptr_array_free(found, false);
}

char *without_comments(const char *text, bool vhdl) {
    char *code = g_strdup(text);
    g_autoptr(GMatchInfo) match =
        first_match(vhdl ? "--.*|(?s:/\\*.*?\\*/)|'\"'|\"[^\"\\n]*+\""
                         : "//.*|(?s:/\\*.*?\\*/)|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"",
                    text);
    for (int from = 0, to = 0; g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_match_info_fetch_pos(match, 0, &from, &to);
        for (int i = from; i < to; i++)
            if (code[i] != '\n')
                code[i] = text[from] == '"' ? '"' : ' ';
    }
    return code;
}

char *place_file(const char *place, unsigned long *line) {
    const char *column = strrchr(place, ':');
    const char *number = column ? g_strrstr_len(place, column - place, ":") : NULL;
    if (line)
        *line = number ? strtoul(number + 1, NULL, 10) : 0;
    return g_strndup(place, number ? (gsize)(number - place) : 0);
}
