#include "support/random.h"

#include <stdlib.h>

rng rng_create(int stream) {
  const char *seed = getenv("SLUICE_SEED");
  return (rng){(seed == NULL ? 1 : strtoull(seed, NULL, 10)) << 32 | (uint32_t)stream};
}

/* SplitMix64. */
static uint64_t next(rng *generator) {
  uint64_t bits = generator->state += 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
  return bits ^ bits >> 31;
}

int32_t rng_between(rng *generator, int32_t low, int32_t high) {
  return (int32_t)(low + (int64_t)(next(generator) % (uint64_t)((int64_t)high - low + 1)));
}

int32_t rng_block(rng *generator, int32_t most) {
  return rng_between(generator, 1, next(generator) % 2 == 0 && most > 9 ? 9 : most);
}

void rng_noise(rng *generator, float *samples, int32_t count) {
  for (int32_t index = 0; index < count; index++) {
    samples[index] = (float)rng_between(generator, -(1 << 23), 1 << 23) * 0x1p-23F;
  }
}
