/* The little of cmocka that the dsp tests use, since no package has it as WebAssembly. A failure ends the
 * run. */
#ifndef TESTS_WASM_CMOCKA_H
#define TESTS_WASM_CMOCKA_H

#include <stdio.h>
#include <stdlib.h>

struct CMUnitTest {
  const char *name;
  void (*run)(void **state);
};

#define cmocka_unit_test(function)                                                                           \
  { #function, function }

#define print_message(...) printf(__VA_ARGS__)

#define fail_msg(...) (printf(__VA_ARGS__), printf("\n[  FAILED  ] %s:%d\n", __FILE__, __LINE__), exit(1))

#define cmocka_run_group_tests(tests, setup, teardown) run_tests(tests, sizeof(tests) / sizeof *(tests))

static inline int run_tests(const struct CMUnitTest *tests, size_t count) {
  for (size_t index = 0; index < count; index++) {
    printf("[ RUN      ] %s\n", tests[index].name);
    tests[index].run(NULL);
  }
  printf("[  PASSED  ] %zu test(s).\n", count);
  return 0;
}

#endif
