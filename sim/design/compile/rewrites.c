#include "design/compile/rewrites.h"

#include "base/error.h"
#include "design/compile/text.h"

#include <stdlib.h>

#define PLACE "(.*):(\\d+):(\\d+)"
#define BRACKETS "(?<brackets>\\((?:[^()]|(?&brackets))*\\))"

/* A pattern may span lines, but not where the replacement repeats a part. */
static const struct {
    const char *complaint, *pattern, *replacement;
} rewrites[] = {{"^" PLACE ": unhandled monadic: IIR_PREDEFINED_INTEGER_ABSOLUTE",
                 "\\babs\\b *((?:[\\w.']| *(?<brackets>\\((?:[^()\\n]|(?&brackets))*\\)))+)",
                 "std.standard.maximum(\\1, -\\1)"},
                {"^" PLACE ": unhandled call to ieee function \"conv_signed\"",
                 "\\bconv_signed(\\s*" BRACKETS ")", "signed(conv_std_logic_vector\\1)"},
                {"cannot handle IIR_KIND_SUCC_ATTRIBUTE \\(" PLACE "\\)",
                 "([\\w.]+)'succ(\\s*" BRACKETS ")", "\\1'val(\\1'pos\\2 + 1)"},
                {"cannot handle IIR_KIND_PRED_ATTRIBUTE \\(" PLACE "\\)",
                 "([\\w.]+)'pred(\\s*" BRACKETS ")", "\\1'val(\\1'pos\\2 - 1)"}};

static GStrv find_complaint(const char *log, size_t *which) {
    GStrv place = NULL;
    for (*which = 0; *which < COUNT_OF(rewrites); ++*which)
        if ((place = match_groups(rewrites[*which].complaint, log)))
            break;
    return place;
}

char *rewrite_place(const char *log) {
    size_t which;
    g_auto(GStrv) place = find_complaint(log, &which);
    return place ? g_strdup(place[1]) : NULL;
}

char *rewrite(const char *log, const char *text) {
    size_t which;
    g_auto(GStrv) place = find_complaint(log, &which);
    const char *line = text;
    for (long left = strtol(place[2], NULL, 10); --left > 0 && strchr(line, '\n');)
        line = strchr(line, '\n') + 1;
    const int at = (int)(line - text) + (int)strtol(place[3], NULL, 10) - 1;
    g_autoptr(GRegex) regex =
        g_regex_new(rewrites[which].pattern, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    /* The innermost match that holds the place. */
    for (int start = MIN(at, (int)strlen(text)); start >= line - text; start--) {
        g_autoptr(GMatchInfo) match = NULL;
        int end = 0;
        if ((start && (g_ascii_isalnum(text[start - 1]) || strchr("_.", text[start - 1]))) ||
            !g_regex_match_full(regex, text, -1, start, G_REGEX_MATCH_ANCHORED, &match, NULL) ||
            !g_match_info_fetch_pos(match, 0, NULL, &end) || end <= at)
            continue;
        g_autofree char *other =
            g_match_info_expand_references(match, rewrites[which].replacement, NULL);
        return g_strdup_printf("%.*s%s%s", start, text, other, text + end);
    }
    return NULL;
}
