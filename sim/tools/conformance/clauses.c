/* Reads clauses.tsv. */
#include "base/lines.h"
#include "tools/conformance/results.h"
#include "tools/conformance/suite.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const grades[4] = {"stated", "inferred", GRADE_GUESS, GRADE_NOT_MODELLED};

enum {
    NAME,
    CHIPS,
    GRADE,
    SECTION,
    RULE,
    COLUMNS
};

static char *trimmed(char *cell) {
    cell += strspn(cell, " ");
    for (size_t end = strlen(cell); end && cell[end - 1] == ' '; end--)
        cell[end - 1] = '\0';
    return cell;
}

/* Whether the line has exactly these filled cells. A spreadsheet may add empty ones. */
static bool split(char *line, char *cells[COLUMNS]) {
    for (size_t i = 0; i < COLUMNS; i++)
        if (!line || !*(cells[i] = trimmed(strsep(&line, "\t"))))
            return false;
    return !line || !line[strspn(line, " \t")];
}

static bool is_heading(char *line) {
    static const char *const titles[COLUMNS] = {"clause", "chips", "grade", "section", "rule"};
    char *cells[COLUMNS];
    bool good = split(line, cells);
    for (size_t i = 0; good && i < COLUMNS; i++)
        good = strcasecmp(cells[i], titles[i]) == 0;
    return good;
}

static bool add_clause(json_t *clauses, char *line, unsigned long number, problem *why) {
    char *cells[COLUMNS];
    if (!split(line, cells))
        return fail(why, "expected %d filled columns, with tabs between", COLUMNS);
    const json_t *earlier = json_object_get(clauses, cells[NAME]);
    if (earlier)
        return fail(why, "clause %s is already on line %lld", cells[NAME],
                    number_at(earlier, "line"));
    size_t grade = 0;
    while (grade < COUNT_OF(grades) && strcasecmp(cells[GRADE], grades[grade]) != 0)
        grade++;
    if (grade == COUNT_OF(grades))
        return fail(why, "the grade is one of %s, %s, %s, %s, not '%s'", grades[0], grades[1],
                    grades[2], grades[3], cells[GRADE]);
    json_t *chips = json_array();
    json_t *clause =
        json_pack("{so so ss so so sI}", "name", printable_value(cells[NAME]), "chips", chips,
                  "grade", grades[grade], "section", printable_value(cells[SECTION]), "rule",
                  printable_value(cells[RULE]), "line", (json_int_t)number);
    json_object_set_new(clauses, text_at(clause, "name"), clause);
    for (char *rest = NULL, *name = strtok_r(cells[CHIPS], " ,", &rest); name;
         name = strtok_r(NULL, " ,", &rest)) {
        osd_type chip;
        if (!chip_from_name(name, &chip, why))
            return false;
        if (!clause_is_on(clause, osd_type_name(chip)))
            json_array_append_new(chips, json_string(osd_type_name(chip)));
    }
    return true;
}

json_t *clauses_read(const char *path, problem *why) {
    FILE *stream = open_input(path, why);
    if (!stream)
        return NULL;
    line_reader *lines = allocate(1, sizeof *lines);
    lines_start(lines, stream, path);
    json_t *clauses = json_object();
    line_status status = lines_next(lines, why);
    bool good =
        status != LINE_ERROR &&
        ((status == LINE_READ && is_heading(lines->text)) ||
         fail_at(why, path, 1,
                 "expected the heading clause, chips, grade, section, rule, with tabs between"));
    while (good && (status = lines_next(lines, why)) == LINE_READ) {
        problem cause;
        /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): `text` is an array */
        good = !lines->text[strspn(lines->text, " \t")] ||
               add_clause(clauses, lines->text, lines->number, &cause) ||
               fail_at(why, path, lines->number, "%s", cause.text);
    }
    close_input(stream);
    free(lines);
    if (good && status == LINE_END)
        return clauses;
    json_decref(clauses);
    return NULL;
}

bool clause_is_on(const json_t *clause, const char *chip) {
    const json_t *chips = json_object_get(clause, "chips");
    for (size_t i = 0; i < json_array_size(chips); i++) {
        const char *name = json_string_value(json_array_get(chips, i));
        if (name && strcmp(name, chip) == 0)
            return true;
    }
    return false;
}

bool clause_has_grade(const json_t *clause, const char *grade) {
    return strcmp(text_at(clause, "grade"), grade) == 0;
}
