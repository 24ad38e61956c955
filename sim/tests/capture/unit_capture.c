/* The spellings of rates, numbers and levels in captures. */
#include "formats/capture/table.h"
#include "tests/check.h"

#include <string.h>

static void check_rates(void) {
    static const struct {
        const char *text;
        double hz; /* 0: refused */
    } cases[] = {{"2 MHz", 2e6},    {"200kHz", 2e5},  {"1,5 M", 1.5e6}, {" 1e6", 1e6},
                 {"1 GHz,,,", 1e9}, {"500\";;", 500}, {"", 0},          {"0", 0},
                 {"-2M", 0},        {"nan", 0},       {"2 ms", 0},      {"1,000,000", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double hz = 0;
        CHECK_EQUAL(parse_rate(cases[i].text, &hz), cases[i].hz > 0);
        CHECK_EQUAL(hz, cases[i].hz);
    }
}

static void check_cells(void) {
    static table_row row;
    static const char line[] = " \"a;b\" ; -1,5E-3;TRUE;;0,0;;";
    long double value = 0;
    table_split(&row, line, table_separator(line));
    CHECK_EQUAL(row.count, 5);
    CHECK(strcmp(table_cell(&row, 0), "a;b") == 0);
    CHECK(cell_number(table_cell(&row, 1), &value));
    CHECK_NEAR(value, -0.0015, 1e-12);
    static const int levels[] = {-1, -1, 1, -1, 0, -1};
    for (int column = 0; column < (int)COUNT_OF(levels); column++)
        CHECK_EQUAL(cell_level(table_cell(&row, column)), levels[column]);
    CHECK_EQUAL(table_separator("\"0;5\",1,0"), ',');
}

int main(void) {
    check_rates();
    check_cells();
    return check_status();
}
