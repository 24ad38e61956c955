/* The checks of the C unit tests. A test is a program that ends with `return check_status();`. */
#ifndef CMODEL_TESTS_CHECK_H
#define CMODEL_TESTS_CHECK_H

#include <stdio.h>

static int check_count, check_failures;

static inline void check_near(double got, double want, double tolerance, const char *what,
                              const char *file, int line) {
    check_count++;
    if (!(got >= want - tolerance && got <= want + tolerance)) {
        check_failures++;
        printf("%s:%d: %s is %.10g, expected %.10g\n", file, line, what, got, want);
    }
}

#define CHECK_NEAR(got, want, tolerance)                                                           \
    check_near((double)(got), (double)(want), tolerance, #got, __FILE__, __LINE__)
#define CHECK_EQUAL(got, want) CHECK_NEAR(got, want, 0)
#define CHECK(condition) check_near((condition) ? 1 : 0, 1, 0, #condition, __FILE__, __LINE__)

/* A test that checked nothing fails too. */
static inline int check_status(void) {
    printf("%d checks, %d failed\n", check_count, check_failures);
    return check_failures || !check_count;
}

#endif
