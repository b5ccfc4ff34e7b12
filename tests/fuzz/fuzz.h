/* What a fuzz target is, and how it reads choices out of its input. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "support/test.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct script {
  const uint8_t *bytes;
  size_t left;
} script;

/* From `low` to `high`, both included. It uses as few bytes as it can, and gives `low` once they run out. */
static inline int32_t choose(script *input, int32_t low, int32_t high) {
  uint64_t span = (uint64_t)((int64_t)high - low);
  uint64_t bits = 0;
  for (uint64_t needed = span; needed > 0 && input->left > 0; needed >>= 8, input->left--) {
    bits = bits << 8 | *input->bytes++;
  }
  return (int32_t)(low + (int64_t)(bits % (span + 1)));
}

#define choose_from(input, array) ((array)[choose(input, 0, COUNT_OF(array) - 1)])

/* True one time in `odds`, and never once the bytes have run out. */
static inline bool one_in(script *input, int32_t odds) {
  return choose(input, 1, odds) == odds;
}

#endif
