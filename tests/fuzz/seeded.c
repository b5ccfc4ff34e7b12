/* Stands in for libFuzzer in ordinary builds. It runs a target on seeded inputs, or on the file that is
 * named. */
#include <stdio.h>

#include "fuzz.h"
#include "support/random.h"

enum { INPUT_COUNT = 200, MOST_BYTES = 160 };

static int replay(const char *path) {
  static uint8_t bytes[1 << 16];
  FILE *file = fopen(path, "rb");
  if (file == NULL) {
    perror(path);
    return 1;
  }
  size_t size = fread(bytes, 1, sizeof bytes, file);
  (void)fclose(file);
  return LLVMFuzzerTestOneInput(bytes, size);
}

TEST(seeded_inputs_pass_every_check) {
  rng random = rng_create(0);
  for (int input = 0; input < INPUT_COUNT; input++) {
    uint8_t bytes[MOST_BYTES];
    for (int index = 0; index < MOST_BYTES; index++) {
      bytes[index] = (uint8_t)rng_between(&random, 0, UINT8_MAX);
    }
    assert_equal(LLVMFuzzerTestOneInput(bytes, (size_t)rng_between(&random, 0, MOST_BYTES)), 0);
  }
}

int main(int argc, char **argv) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(seeded_inputs_pass_every_check)};
  return argc > 1 ? replay(argv[1]) : cmocka_run_group_tests(tests, NULL, NULL);
}
