/* cmocka, with the headers that it needs first. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif
#include <cmocka.h>
#ifdef __cplusplus
}
#endif

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* cmocka leaves a failed test by a long jump, which cannot be made from another thread or out of a callback.
 */
#define end_program_at_first_failure() setenv("CMOCKA_TEST_ABORT", "1", 1)

/* Fails with a printf-style message. */
#define assert_that(condition, ...)                                                                          \
  do {                                                                                                       \
    if (!(condition)) {                                                                                      \
      fail_msg(__VA_ARGS__);                                                                                 \
      abort(); /* Never reached, but static analysis cannot tell. */                                         \
    }                                                                                                        \
  } while (0)

/* Each side is evaluated once. */
#define assert_near(actual, expected, tolerance)                                                             \
  do {                                                                                                       \
    double is_ = (double)(actual);                                                                           \
    double should_be_ = (double)(expected);                                                                  \
    assert_that(fabs(is_ - should_be_) <= (tolerance), "%s is %.9g, not %.9g", #actual, is_, should_be_);    \
  } while (0)

#define assert_equal(actual, expected) assert_near(actual, expected, 0)

#define assert_same(a, b) assert_that((a) == (b), "%s is not %s", #a, #b)

#define assert_contains(text, part) assert_that(strstr(text, part) != NULL, "\"%s\" lacks \"%s\"", text, part)

#endif
